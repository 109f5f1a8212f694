<?xml version="1.0" encoding="UTF-8"?>
<style-scheme id="ferrule-dark" name="Ferrule Dark" version="1.0" parent-scheme="Adwaita-dark">
  <!-- Comments hold a program's wiring notes, and the parent's are too faint to read. -->
  <style name="def:comment" foreground="#8FB996"/>
</style-scheme>
