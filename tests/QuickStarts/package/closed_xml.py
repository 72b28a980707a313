import metaffi_dotnet as dotnet

dotnet.load("ClosedXML@0.105.1")
from ClosedXML.Excel import XLWorkbook

with XLWorkbook() as book:
    sales = book.Worksheets.Add("Sales")
    sales.Cell("A1").Value = "Tea"
    sales.Cell("B1").Value = 3
    sales.Cell("B2").Value = 4.5
    sales.Cell("B3").FormulaA1 = "SUM(B1:B2)"
    book.SaveAs("sales.xlsx")

sheet = XLWorkbook("sales.xlsx").Worksheet("Sales")
print(sheet.Cell("A1").GetString())
print(sheet.Cell(3, 2).GetValue[float]())
