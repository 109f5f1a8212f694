# ./dev translations brings the .po files up to date with the source.
catalogues = i18n.gettext('ferrule', preset: 'glib')[0]
