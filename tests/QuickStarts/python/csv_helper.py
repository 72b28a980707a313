from bind import bind

n = bind("CsvHelper@34.0.0")

text = n.Dotnet_New("System.IO.StringReader", ['name,count\n"Tea, green",3\nMilk,12\n'])
reader = n.CsvReader_Create_TextReader_CsvReaderOptions_bool(text)
n.CsvReader_ReadHeader(reader)
while n.CsvReader_Read(reader):
    print(n.CsvReader_GetString_string(reader, "name"), n.Dotnet_Call(reader, "Parse<int>", ["count"]) + 1)
n.Dotnet_Dispose(reader)
