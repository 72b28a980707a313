import metaffi_dotnet as dotnet
from System import ObjectDisposedException
from System.Text.Json import JsonDocument

with JsonDocument.Parse('{"sizes": [3, 5, 8]}') as document:
    sizes = document.RootElement.GetProperty("sizes")
    for size in sizes.EnumerateArray():
        print(size.GetInt32())

try:
    sizes.GetArrayLength()
except ObjectDisposedException as error:
    print(dotnet.typeof(type(error)))
