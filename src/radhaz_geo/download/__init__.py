"""Downloads a site's surroundings: `plan.plan_fetch`, then `run.fetch`. No other code opens a connection."""
