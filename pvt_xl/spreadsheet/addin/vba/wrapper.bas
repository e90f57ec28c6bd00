Public Function {{name}}({{parameters}}) As Variant
Attribute {{name}}.VB_Description = "{{description}}"
Attribute {{name}}.VB_ProcData.VB_Invoke_Func = " \n20"
    {{name}} = {{call}}"{{name}}", Array({{arguments}}))
End Function
