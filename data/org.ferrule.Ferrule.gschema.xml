<?xml version="1.0" encoding="UTF-8"?>
<schemalist>
  <schema id="org.ferrule.Ferrule" path="/org/ferrule/Ferrule/">
    <key name="units" type="aa{ss}">
      <default>[]</default>
      <summary>The units in the sidebar</summary>
      <description>For each, its device, name, port, signal names and view settings.</description>
    </key>
    <key name="seen-devices" type="as">
      <default>[]</default>
      <summary>The devices that have been given a first unit</summary>
    </key>
    <key name="current-unit" type="s">
      <default>''</default>
      <summary>The id of the unit whose page is shown</summary>
    </key>
    <key name="style" type="s">
      <choices>
        <choice value="system"/>
        <choice value="light"/>
        <choice value="dark"/>
      </choices>
      <default>'system'</default>
      <summary>Light or dark</summary>
    </key>
    <key name="show-sidebar" type="b">
      <default>true</default>
      <summary>Whether the sidebar is shown</summary>
    </key>
    <key name="width" type="i">
      <default>1340</default>
      <summary>The window's width</summary>
    </key>
    <key name="height" type="i">
      <default>720</default>
      <summary>The window's height</summary>
    </key>
    <key name="maximized" type="b">
      <default>false</default>
      <summary>Whether the window is maximized</summary>
    </key>
  </schema>
</schemalist>
