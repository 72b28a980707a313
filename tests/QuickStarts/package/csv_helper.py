import metaffi_dotnet as dotnet

dotnet.load("CsvHelper@34.0.0")
from CsvHelper import CsvReader
from System.IO import StringReader

with CsvReader.Create(StringReader('name,count\n"Tea, green",3\nMilk,12\n')) as reader:
    reader.ReadHeader()
    while reader.Read():
        print(reader.GetString("name"), reader.Parse[int]("count") + 1)
