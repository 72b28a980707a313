from bind import bind

n = bind("ClosedXML@0.105.1")

book = n.XLWorkbook_New()
sheet = n.IXLWorksheets_Add_string(n.XLWorkbook_get_Worksheets(book), "Sales")
for address, value in [("A1", "Tea"), ("B1", 3), ("B2", 4.5)]:
    n.IXLCell_set_Value(n.IXLWorksheet_Cell_string(sheet, address), value)
n.IXLCell_set_FormulaA1(n.IXLWorksheet_Cell_string(sheet, "B3"), "SUM(B1:B2)")
n.XLWorkbook_SaveAs_string(book, "sales.xlsx")
n.Dotnet_Dispose(book)

sheet = n.XLWorkbook_Worksheet_string(n.XLWorkbook_New_string("sales.xlsx"), "Sales")
print(n.IXLCell_GetString(n.IXLWorksheet_Cell_string(sheet, "A1")))
print(n.Dotnet_Call(n.Dotnet_Call(sheet, "Cell", [3, 2]), "GetValue<double>", None))
