ui_sources += files(
  'wizard-choices.c',
  'wizard-firmware.c',
  'wizard-jobs.c',
  'wizard-review.c',
  'wizard.c',
)
ui_resources += [
  'wizard/wizard.ui',
]
