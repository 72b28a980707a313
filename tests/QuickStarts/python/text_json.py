from bind import bind

n = bind("System.Text.Json")

document = n.Dotnet_CallStatic("System.Text.Json.JsonDocument", "Parse", ['{"sizes": [3, 5, 8]}'])
sizes = n.JsonElement_GetProperty_string(n.JsonDocument_get_RootElement(document), "sizes")
each = n.JsonElement_EnumerateArray(sizes)
while n.JsonElement_ArrayEnumerator_MoveNext(each):
    print(n.JsonElement_GetInt32(n.JsonElement_ArrayEnumerator_get_Current(each)))

n.Dotnet_Dispose(document)
try:
    n.JsonElement_GetArrayLength(sizes)
except RuntimeError:
    print(n.Dotnet_TypeName(n.Dotnet_LastException()))
