"""The Talk page, on which the patient chooses and the caregiver asks."""
