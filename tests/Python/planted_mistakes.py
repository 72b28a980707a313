"""For pyright, and never run. It must report each line that is marked as a mistake, and no other."""
from typing import assert_type

from Newtonsoft.Json import Formatting, JsonConvert, JsonReaderException, JsonSerializerSettings, JsonTextReader
from Newtonsoft.Json.Linq import JObject, JTokenType
from Newtonsoft.Json.Linq import JObjekt  # mistake
from System import Int32, Uri
from System.Collections.Generic import Dictionary, IComparer, List
from System.IO import File, FileSystemWatcher, MemoryStream, StringReader

order = JObject.Parse("{}")
JObject.Pars("{}")  # mistake
JObject.Parse(5)  # mistake
JObject.Parse()  # mistake
JsonConvert.SerializeObject(order, formatting=Formatting.Indented)
JsonConvert.SerializeObject(order, formating=Formatting.Indented)  # mistake
JsonConvert.SerializeObject(order, JTokenType.None_)  # mistake
JsonSerializerSettings(MaxDepth=3)
JsonSerializerSettings(MaxDepth="deep")  # mistake
JsonSerializerSettings(MaxDept=3)  # mistake
order.Count = 3  # mistake
Uri.EscapeUriString("a")  # mistake
assert_type(order.ToObject[JObjekt](), str)  # mistake

ok, number = Int32.TryParse("5")
assert_type(number, int)

numbers = List[int]([1, 2])
numbers.Add("three")  # mistake
assert_type(numbers.Where(lambda n: n > 1).First(), int)
numbers.Where(lambda n: n.upper())  # mistake
for pair in Dictionary[str, float]():
    assert_type(pair.Value, float)
len(JsonTextReader(StringReader("")))  # mistake

with MemoryStream() as stream:
    assert_type(stream.Length, int)
with order:  # mistake
    pass

watcher = FileSystemWatcher()
watcher.Changed += lambda sender, change: print(change.FullPath)
watcher.Changed += 5  # mistake

try:
    JObject.Parse("{")
except JsonReaderException as error:
    assert_type(error.LineNumber, int)


class Down(IComparer[int]):
    def Compare(self, x: int, y: int) -> int:
        return y - x


numbers.Sort(Down())
List[str]().Sort(Down())  # mistake


async def read() -> int:
    assert_type(await File.ReadAllTextAsync("a"), str)
    return await File.ReadAllTextAsync("a")  # mistake
