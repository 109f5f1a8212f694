ui_sources += files(
  'backups-window.c',
  'wizard-choices.c',
  'wizard-firmware.c',
  'wizard-jobs.c',
  'wizard-review.c',
  'wizard.c',
)
ui_resources += [
  'wizard/backups-window.ui',
  'wizard/wizard.ui',
]
