"""A second program that offers one file for dragging, as a file manager does."""

import sys

import gi

gi.require_version("Gtk", "4.0")
from gi.repository import Gdk, Gio, GLib, GObject, Gtk  # noqa: E402

# GTK offers it as a URI, and through the document portal too where there is one.
file = GObject.Value(Gio.File, Gio.File.new_for_path(sys.argv[1]))
source = Gtk.DragSource(actions=Gdk.DragAction.COPY, content=Gdk.ContentProvider.new_for_value(file))
label = Gtk.Label(label="file")
label.add_controller(source)
Gtk.Window(title="drag source", child=label, default_width=120, default_height=120, decorated=False).present()
GLib.MainLoop().run()
