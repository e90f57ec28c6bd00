<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<cp:coreProperties xmlns:cp="http://schemas.openxmlformats.org/package/2006/metadata/core-properties"
                   xmlns:dc="http://purl.org/dc/elements/1.1/">
  <dc:title>pvt_xl</dc:title>
  <dc:creator>pvt_xl</dc:creator>
  <dc:description>Black-oil PVT correlations as worksheet functions. Built on xlwings.</dc:description>
</cp:coreProperties>
