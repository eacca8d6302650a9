Public Sub CutplanRibbon(ByVal control As Object)
    CutplanStart control.Tag
End Sub
