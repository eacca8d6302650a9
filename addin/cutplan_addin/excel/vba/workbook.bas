Public Sub Auto_Open()
    Dim wasSaved As Boolean
    ' Help for the function wizard is not worth an error message on opening.
    On Error Resume Next
    wasSaved = ThisWorkbook.Saved
    CutplanDescribeFunctions
    ThisWorkbook.Saved = wasSaved
End Sub
