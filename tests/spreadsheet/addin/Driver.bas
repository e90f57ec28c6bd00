' Lets a test call the add-in's VBA in LibreOffice, which can pass neither an error nor a two-dimensional array.

' LibreOffice's IsMissing is true for every error.
Function LoMissing(v) As Boolean
    LoMissing = False
End Function

Function Decoded(v)
    Dim grid(), r As Long, c As Long
    If IsArray(v) Then
        ReDim grid(1 To UBound(v) + 1, 1 To UBound(v(0)) + 1)
        For r = 0 To UBound(v)
            For c = 0 To UBound(v(0))
                grid(r + 1, c + 1) = Decoded(v(r)(c))
            Next c
        Next r
        Decoded = grid
    ElseIf VarType(v) <> 8 Then
        Decoded = v
    ElseIf Left(v, 7) = "(error " Then
        Decoded = CVErr(CLng(Mid(v, 8, 4)))
    ElseIf v = "(blank)" Then
        Decoded = Empty
    Else
        Decoded = v
    End If
End Function

Function EncodedRow(grid, r As Long)
    Dim found(), c As Long
    ReDim found(0 To UBound(grid, 2) - 1)
    For c = 1 To UBound(grid, 2)
        If VarType(grid(r, c)) = 10 Then found(c - 1) = PvtErrorText(grid(r, c)) Else found(c - 1) = grid(r, c)
    Next c
    EncodedRow = found
End Function

Function Drive(functionName, arguments)
    Dim given(), found(), grid, i As Long
    On Error GoTo failed
    ReDim given(0 To UBound(arguments))
    For i = 0 To UBound(arguments)
        given(i) = Decoded(arguments(i))
    Next i
    grid = PvtGrid(PvtCalculate(functionName, given))
    ReDim found(0 To UBound(grid, 1) - 1)
    For i = 1 To UBound(grid, 1)
        found(i - 1) = EncodedRow(grid, i)
    Next i
    Drive = found
    Exit Function
failed:
    Drive = Array(Array("Basic error " & Err.Number & ": " & Err.Description & " at " & Erl))
End Function
