' Follows each property of the current oil up in pressure, to withhold it from where it is no longer physical.
' Each curve is followed once, and only as far as it has been asked for.
Option Explicit
Option Private Module

Private Const FIELDS As Long = 5
' For each trend: its step, its side of Pb, its sign, its part, its subject, and the words for the wrong way.
Private trends As Variant
Private probes(0 To PvtLastTrend) As Variant
' By trend and slot: the oil's stamp, the next probe, the last value, where it broke (or 0), and 1 if it had no value.
Private progress() As Double
Private lastSlot As Long

Private Sub Prepare(ByVal oilSlot As Long)
    Dim trend As Long
    If IsEmpty(trends) Then
        trends = PvtRows("trends")
        For trend = 0 To PvtLastTrend
            probes(trend) = PvtFirstRow("probes " & trends(trend)(1))
        Next trend
        ReDim progress(0 To FIELDS * (PvtLastTrend + 1) - 1, 0 To 0)
    End If
    If oilSlot > lastSlot Then
        lastSlot = 2 * oilSlot
        ReDim Preserve progress(0 To FIELDS * (PvtLastTrend + 1) - 1, 0 To lastSlot)
    End If
End Sub

Private Function ProbePressure(ByVal trend As Long, ByVal place As Long) As Double
    Dim share As Double
    share = Val(probes(trend)(place))
    If trends(trend)(1) = "both" Then
        ProbePressure = share
    ElseIf trends(trend)(1) = "above" Then
        ProbePressure = PvtStep(PvtStep_pb) * (PvtHighestPsia / PvtStep(PvtStep_pb)) ^ share
    ElseIf share = 1# Then
        ProbePressure = PvtStep(PvtStep_pb)
    Else
        ProbePressure = PvtAtmosphere + share * (PvtStep(PvtStep_pb) - PvtAtmosphere)
    End If
End Function

' The trends of the saturated oil are followed together, as they share their steps.
Private Sub Follow(ByVal trend As Long, ByVal oilSlot As Long, ByVal highest As Double)
    Dim other As Long, first As Long, place As Long, psia As Double, isBelow As Boolean
    isBelow = (trends(trend)(1) = "below")
    first = FIELDS * trend
    Do While progress(first + 1, oilSlot) <= UBound(probes(trend)) And progress(first + 3, oilSlot) = 0#
        place = progress(first + 1, oilSlot)
        psia = ProbePressure(trend, place)
        If psia > highest And Not isBelow Then Exit Sub
        PvtNewPoint
        PvtSetStep PvtStep_p, psia
        For other = 0 To PvtLastTrend
            If other = trend Or (isBelow And trends(other)(1) = "below") Then TestPoint other, oilSlot, place, psia
        Next other
    Loop
End Sub

Private Sub TestPoint(ByVal trend As Long, ByVal oilSlot As Long, ByVal place As Long, ByVal psia As Double)
    Dim first As Long, amount As Double, isBroken As Boolean
    first = FIELDS * trend
    If progress(first + 1, oilSlot) <> place Or progress(first + 3, oilSlot) > 0# Then Exit Sub
    amount = PvtStep(Val(trends(trend)(0)))
    If amount < 0# Then
        progress(first + 4, oilSlot) = 1#
        isBroken = True
    ElseIf place > 0 And Val(trends(trend)(2)) <> 0 Then
        isBroken = (Val(trends(trend)(2)) * (amount - progress(first + 2, oilSlot)) <= 0#)
        If isBroken And trends(trend)(1) = "below" Then isBroken = (psia > PvtGaslessPsia Or PvtStep(PvtStep_rs) <> 0#)
    End If
    progress(first + 1, oilSlot) = place + 1
    progress(first + 2, oilSlot) = amount
    If isBroken Then progress(first + 3, oilSlot) = psia
End Sub

' Why the trend does not hold up to that pressure, or empty text. The oil must be at its own temperature.
Public Function PvtBrokenTrend(ByVal trend As Long, ByVal oilSlot As Long, ByVal highest As Double) As String
    Dim first As Long, i As Long, part As Long, fault As String
    PvtBrokenTrend = ""
    Prepare oilSlot
    If trends(trend)(1) <> "both" Then
        If PvtStep(PvtStep_pb) <= PvtAtmosphere Or PvtStep(PvtStep_pb) >= PvtHighestPsia Then Exit Function
    End If
    If progress(0, oilSlot) <> PvtOilStamp() Then
        For i = 0 To UBound(progress, 1)
            progress(i, oilSlot) = 0#
        Next i
        progress(0, oilSlot) = PvtOilStamp()
    End If
    Follow trend, oilSlot, highest
    first = FIELDS * trend
    If progress(first + 3, oilSlot) = 0# Then Exit Function
    If progress(first + 3, oilSlot) > highest And trends(trend)(1) <> "below" Then Exit Function
    part = Val(trends(trend)(3))
    If progress(first + 4, oilSlot) > 0# Then fault = "it has no physical value for " & trends(trend)(4) Else fault = trends(trend)(5) & ","
    fault = fault & " at " & PvtAmountText(PvtKind_p, progress(first + 3, oilSlot), PvtOilUnits(), 3)
    PvtBrokenTrend = PvtAbout(PvtChoice(part), 0) & " " & PvtUnfit & ": " & fault & "; check the inputs, or choose another correlation for """ & PvtParts(part)(1) & """"
End Function
