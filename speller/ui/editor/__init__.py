"""The caregiver’s menu editor."""
