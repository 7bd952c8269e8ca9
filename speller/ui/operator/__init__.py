"""The operator's pages: from an unboxed sensor to a talking patient, and the days after."""
