"""Dates, calendars, day counts and schedules, as integer arithmetic on days since 1970-01-01."""
