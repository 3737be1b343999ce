"""What each member pays and draws over a lifetime, and the means by cohort and quintile."""
