"""All the routes of this package, for the application to include."""

from fastapi import APIRouter

from service.web import site

router = APIRouter()
router.include_router(site.router)
