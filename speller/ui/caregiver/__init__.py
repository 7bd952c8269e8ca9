"""The caregiver's pages. They use no jargon."""
