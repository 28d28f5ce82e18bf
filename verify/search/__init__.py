"""The falsifier: Hypothesis draws cases, a local search steers them, and a shrinker tidies witnesses."""
