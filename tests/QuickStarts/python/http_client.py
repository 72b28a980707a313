import sys

from bind import bind

n = bind("System.Net.Http")
address = sys.argv[1]

client = n.HttpClient_New()
print(n.Dotnet_Await(n.HttpClient_GetStringAsync_string(client, address + "hello")))

response = n.Dotnet_Await(n.HttpClient_PostAsync_string_HttpContent(client, address + "echo", n.StringContent_New_string("ping")))
print(n.HttpResponseMessage_get_StatusCode(response))
print(n.Dotnet_Await(n.HttpContent_ReadAsStringAsync(n.HttpResponseMessage_get_Content(response))))

source = n.Dotnet_New("System.Threading.CancellationTokenSource", None)
n.Dotnet_Call(source, "Cancel", None)
try:
    n.Dotnet_Await(n.HttpClient_GetAsync_string_CancellationToken(client, address + "hello", n.Dotnet_Get(source, "Token")))
except RuntimeError:
    print(n.Dotnet_Is(n.Dotnet_LastException(), "System.OperationCanceledException"))
n.Dotnet_Dispose(client)
