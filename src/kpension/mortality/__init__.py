"""Death rates: `reading` them, fitting `models`, forecasts and life tables. It knows no law."""
