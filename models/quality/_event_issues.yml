models:
  - name: int_quality__event_issues
    description: One row for each error in transfers and corporate actions, and each merger entered as a rename.
