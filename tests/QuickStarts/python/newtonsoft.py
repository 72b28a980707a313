from bind import bind

n = bind("Newtonsoft.Json@13.0.3")

order = n.JObject_Parse_string('{"id": 7, "buyer": "Zoë 😀", "items": ["tea", "milk"]}')
print(n.JToken_op_Explicit_JToken_to_int(n.JObject_get_Item_string(order, "id")))
print(n.Dotnet_Call(order, "Value<string>", ["buyer"]))
for item in n.Dotnet_Items(n.JObject_get_Item_string(order, "items")):
    print(n.Dotnet_Text(item))

n.JObject_set_Item_string_JToken(order, "id", 8)
print(n.JsonConvert_SerializeObject_object(order))

prices = n.Dotnet_New("System.Collections.Generic.Dictionary<string, double>", None)
n.Dotnet_Call(prices, "Add", ["tea", 2.5])
n.Dotnet_Call(prices, "Add", ["milk", 1])
print(n.JsonConvert_SerializeObject_object_Formatting(prices, n.get_Formatting_Indented()))
