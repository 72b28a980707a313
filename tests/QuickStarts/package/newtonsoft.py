import metaffi_dotnet as dotnet

dotnet.load("Newtonsoft.Json@13.0.3")
from Newtonsoft.Json import Formatting, JsonConvert
from Newtonsoft.Json.Linq import JObject

order = JObject.Parse('{"id": 7, "buyer": "Zoë 😀", "items": ["tea", "milk"]}')
print(dotnet.cast(int, order["id"]))
print(order.Value[str]("buyer"))
for item in order["items"]:
    print(item)
order["id"] = 8
print(JsonConvert.SerializeObject(order))
print(JsonConvert.SerializeObject({"tea": 2.5, "milk": 1.0}, Formatting.Indented))
