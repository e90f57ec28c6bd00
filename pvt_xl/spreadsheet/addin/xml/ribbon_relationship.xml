<Relationship Id="rIdRibbon" Target="customUI/customUI14.xml"
              Type="http://schemas.microsoft.com/office/2007/relationships/ui/extensibility"/>
