# GtkSourceView 5.6 cannot read a style scheme from the resources.
configure_file(
  input: 'ferrule-dark.xml',
  output: 'ferrule-dark.xml',
  copy: true,
  install_dir: data_dir / 'data/styles',
)
