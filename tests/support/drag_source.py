"""A second program that offers one file for dragging, as a file manager does."""

import sys

import gi

gi.require_version("Gtk", "4.0")
from gi.repository import Gdk, Gio, GLib, Gtk  # noqa: E402

uris = GLib.Bytes.new(Gio.File.new_for_path(sys.argv[1]).get_uri().encode() + b"\r\n")
source = Gtk.DragSource(actions=Gdk.DragAction.COPY, content=Gdk.ContentProvider.new_for_bytes("text/uri-list", uris))
label = Gtk.Label(label="file")
label.add_controller(source)
Gtk.Window(title="drag source", child=label, default_width=120, default_height=120, decorated=False).present()
GLib.MainLoop().run()
