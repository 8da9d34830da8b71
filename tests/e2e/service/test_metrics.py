"""/metrics, as Prometheus's own parser reads it."""

from prometheus_client.parser import text_string_to_metric_families

from tests.support.jobs import short_test


def scrape(stack):
    families = text_string_to_metric_families(stack.client.get("/metrics").text)
    return {
        (found.name, *found.labels.values()): found.value for family in families for found in family.samples
    }


def test_a_job_is_counted_and_timed(stack):
    before = scrape(stack)
    stack.run("/v1/tests", short_test())
    after = scrape(stack)
    for name in (
        ("dominance_jobs_submitted_total", "test"),
        ("dominance_jobs_ended_total", "test", "succeeded"),
        ("dominance_job_seconds_count", "test"),
        ("dominance_job_seconds_bucket", "test", "4096.0"),
    ):
        assert after[name] == before[name] + 1
    assert after["dominance_job_seconds_sum", "test"] > before["dominance_job_seconds_sum", "test"]
    assert (after["dominance_workers",], after["dominance_queue_depth",]) == (1, 0)
