"""Tests of stochastic dominance between weighted pools of risks."""
