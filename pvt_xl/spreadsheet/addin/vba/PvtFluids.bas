' One cell of a FLUID_ function, and the warnings about a fluid.
Option Explicit
Option Private Module

Private outputNames(0 To PvtLastOutput) As String, outputs(0 To PvtLastOutput) As Variant

' Four rows: the result's step, quantity and phase; each argument's quantity (-1 for NAME); their steps; the trends.
Public Function PvtOutput(ByVal functionName As String) As Variant
    Dim place As Long
    For place = 0 To PvtLastOutput
        If outputNames(place) = "" Then
            outputNames(place) = functionName
            outputs(place) = PvtRows("output " & functionName)
        End If
        If outputNames(place) = functionName Then Exit For
    Next place
    PvtOutput = outputs(place)
End Function

' `given` has the arguments after FLUID. The oil's own error comes first, and then theirs from the left.
Public Function PvtFluidResult(outcome As Variant, ByVal block As Long, given() As Variant) As Variant
    Dim amounts(0 To PvtLastPlace) As Double, place As Long, kind As Long, unitSet As Long, oilSlot As Variant, found As Variant
    For place = 0 To UBound(outcome(1))
        If outcome(1)(place) = "-1" Then oilSlot = PvtSlotNamed(block, given(place))
    Next place
    If Not IsError(oilSlot) Then
        found = PvtOilFault(oilSlot, outcome(0)(2))
        If IsError(found) Then GoTo failed
        unitSet = PvtOilUnits()
    End If
    For place = 0 To UBound(outcome(1))
        kind = Val(outcome(1)(place))
        If kind < 0 Then
            If IsError(oilSlot) Then found = PvtSlotNamed(block, given(place))
        ElseIf Not (IsError(oilSlot) And PvtIsNumber(given(place))) Then
            found = PvtAmount(given(place), kind, unitSet, kind <> PvtKind_t)
            If Not IsError(found) Then amounts(place) = found
        End If
        If IsError(found) Then GoTo failed
    Next place
    found = PvtOilResult(outcome, oilSlot, amounts)
failed:
    PvtFluidResult = found
End Function

' One output of a valid oil, in its units. `amounts` are the arguments in field units.
Public Function PvtOilResult(outcome As Variant, ByVal oilSlot As Long, amounts() As Double) As Variant
    Dim place As Long, psia As Double, amount As Double, reason As String
    PvtUseOil oilSlot
    If Val(outcome(2)(0)) = PvtStep_p Then psia = amounts(0)
    For place = 1 To UBound(outcome(3))
        If reason = "" And psia <= PvtHighestPsia Then reason = PvtBrokenTrend(Val(outcome(3)(place)), oilSlot, psia)
    Next place
    PvtNewPoint
    place = UBound(outcome(2))
    If Val(outcome(2)(place)) = PvtStep_t And amounts(place) <> PvtNone Then PvtMoveOil amounts(place)
    For place = 0 To UBound(outcome(2))
        If Val(outcome(2)(place)) > PvtLastOilStep Then PvtSetStep Val(outcome(2)(place)), amounts(place)
    Next place
    amount = PvtStep(Val(outcome(0)(0)))
    If amount = PvtNone Then
        PvtOilResult = CVErr(PvtImpossible)
    ElseIf reason <> "" Then
        PvtOilResult = PvtFail(PvtImpossible, reason)
    Else
        PvtOilResult = PvtFromField(Val(outcome(0)(1)), amount, PvtOilUnits())
    End If
End Function

' What PVT_CHECK says just after PvtFluidResult has given a number.
Public Function PvtFluidVerdict(ByVal phase As String, ByVal block As Long, ByVal oilSlot As Long) As String
    Dim entry As Variant, words As String, degrees As Double, atOtherT As String
    degrees = PvtStep(PvtStep_t)
    If PvtStep(PvtStep_qo) > 0# Then
        If PvtStep(PvtStep_qg) / PvtMostGas > PvtStep(PvtStep_qo) Then words = PvtMuchGas & vbLf
    End If
    For Each entry In PvtRows("checks")
        If entry(2) = phase And entry(3) <> "" Then
            If PvtStep(Val(entry(0))) = 1# Then atOtherT = entry(3) & vbLf
        End If
    Next entry
    PvtUseOil oilSlot
    If degrees <> PvtStep(PvtStep_t) Then words = atOtherT
    words = words & PvtBlockCautions(block, oilSlot) & PvtFirstWarnings(phase) & PvtFailedChecks("later", phase)
    If phase = "oil" Then words = words & PvtOilWarnings(PvtStep(PvtStep_pb))
    PvtFluidVerdict = PvtCaution(words)
End Function

Public Function PvtCaution(ByVal words As String) As String
    If words = "" Then PvtCaution = "OK" Else PvtCaution = PvtClipped("OK. Caution: " & Trim(Replace(words, vbLf, " ")))
End Function

' A value of the current oil, as the user would write it.
Public Function PvtOilText(ByVal kind As Long, ByVal amount As Double) As String
    PvtOilText = PvtAmountText(kind, amount, PvtOilUnits(), 4)
End Function

' Here and below, each warning ends in a line feed.
Public Function PvtFailedChecks(ByVal group As String, ByVal phase As String) As String
    Dim entry As Variant, i As Long, words As String
    For Each entry In PvtRows("checks")
        If entry(1) = group And (phase = "oil" Or entry(2) = phase) Then
            If PvtStep(Val(entry(0))) = 1# Then
                For i = 4 To UBound(entry) Step 3
                    words = words & entry(i)
                    If Val(entry(i + 1)) >= 0 Then words = words & PvtOilText(Val(entry(i + 2)), PvtStep(Val(entry(i + 1))))
                Next i
                words = words & vbLf
            End If
        End If
    Next entry
    PvtFailedChecks = words
End Function

' That black-oil correlations do not apply, and the inputs that are unlikely.
Public Function PvtFirstWarnings(ByVal phase As String) As String
    Dim entry As Variant, amount As Double, words As String, shown As String
    words = PvtFailedChecks("first", phase)
    For Each entry In PvtRows("plausible")
        amount = PvtStep(Val(entry(1)))
        If amount <> PvtNone And InStr(entry(6), phase) > 0 Then
            shown = PvtKindName(Val(entry(0))) & " " & PvtDigits(PvtFromField(Val(entry(0)), amount, PvtOilUnits()), 6, 6)
            If amount < Val(entry(2)) Then words = words & shown & " is implausibly low. " & entry(4) & vbLf
            If amount > Val(entry(3)) Then words = words & shown & " is implausibly high. " & entry(5) & vbLf
        End If
    Next entry
    PvtFirstWarnings = words
End Function

Public Function PvtUsesPart(ByVal part As Long) As Boolean
    PvtUsesPart = (part <> PvtPart_ppc)
    If part = PvtPart_pb Then PvtUsesPart = (PvtStep(PvtStep_uses_pb) <> 0#)
    If part = PvtPart_muod Then PvtUsesPart = (PvtStep(PvtStep_lab_muod) = PvtNone)
End Function

' The inputs of a part's correlation that are outside its range, in a table that runs to `highest` psia.
Public Function PvtOutsideInTable(ByVal part As Long, ByVal highest As Double, isFar As Boolean) As String
    PvtNewPoint
    PvtSetStep PvtStep_top, highest
    isFar = False
    PvtOutsideInTable = PvtPartOutsideRange(Val(PvtParts(part)(2)), PvtOilUnits(), isFar)
End Function

' About swelling, and about each correlation that was chosen. The defaults have checks of their own.
Public Function PvtOilWarnings(ByVal highest As Double) As String
    Dim part As Long, title As String, words As String, phrases As String, isFar As Boolean
    PvtNewPoint
    PvtSetStep PvtStep_p, PvtStep(PvtStep_pb)
    If PvtStep(PvtStep_co_below) < 0# And PvtStep(PvtStep_co_below) <> PvtNone Then words = PvtNegativeCo & vbLf
    For part = 0 To PvtLastPart
        If PvtChoice(part) <> Val(PvtParts(part)(0)) And part <> PvtPart_ppc Then
            title = PvtAbout(PvtChoice(part), 0)
            If PvtUsesPart(part) Then
                If PvtAbout(PvtChoice(part), 5) <> "" Then words = words & title & ": " & PvtAbout(PvtChoice(part), 5) & vbLf
                phrases = PvtOutsideInTable(part, highest, isFar)
                If isFar Then words = words & title & ": " & phrases & "." & vbLf
            Else
                words = words & title & " is not used, because " & PvtParts(part)(4) & " is given." & vbLf
            End If
        End If
    Next part
    PvtOilWarnings = words
End Function
