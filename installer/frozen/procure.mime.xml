<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-procure">
    <comment>Procure project</comment>
    <sub-class-of type="application/zip"/>
    <icon name="procure"/>
    <glob pattern="*.procure"/>
  </mime-type>
</mime-info>
