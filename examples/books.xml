<?xml version="1.0" encoding="UTF-8"?>
<!-- The shop's stock -->
<books xmlns:dc="http://purl.org/dc/elements/1.1/">
  <book id="1" price="7.50">
    <dc:title>Pride &amp; Prejudice</dc:title>
  </book>
  <book id="2" price="4">
    <dc:title>Gulliver's Travels</dc:title>
  </book>
</books>
