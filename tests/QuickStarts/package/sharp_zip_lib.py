import metaffi_dotnet as dotnet

dotnet.load("SharpZipLib@1.4.2")
from ICSharpCode.SharpZipLib.Zip import ZipEntry, ZipInputStream, ZipOutputStream

with open("notes.zip", "wb") as file, ZipOutputStream(file) as output:
    output.PutNextEntry(ZipEntry("notes.txt"))
    output.Write(b"tea and milk", 0, 12)

with open("notes.zip", "rb") as file, ZipInputStream(file) as archive:
    print(archive.GetNextEntry().Name)
    buffer = bytearray(100)
    count = archive.Read(buffer, 0, len(buffer))
    print(buffer[:count].decode())
