"""All civil servants' mean pay, as it is announced each year (Act art. 30)."""

from kpension.law.civil.act import STATUTE

# In won a month, by the year of the notice.
MEAN_PAY_NOTICES = STATUTE.rules["mean_pay"].schedule
