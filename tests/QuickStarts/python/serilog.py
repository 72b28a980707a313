from bind import bind

n = bind("Serilog@4.4.0")
bind("Serilog.Sinks.File@7.0.0")

configuration = n.LoggerConfiguration_New()
n.Dotnet_Call(n.LoggerConfiguration_get_MinimumLevel(configuration), "Debug", None)
sinks = n.LoggerConfiguration_get_WriteTo(configuration)
n.Dotnet_Call(sinks, "File", ["shop.log", n.get_LogEventLevel_Verbose(), "{Level:u3} {Message}{NewLine}"])
n.set_Log_Logger(n.LoggerConfiguration_CreateLogger(configuration))

n.Log_Debug_string("Opened")
n.Log_Information_string_object_array("Sold {Count} of {Item} at {Price}", [3, "tea", 2.5])
n.Log_CloseAndFlush()
with open("shop.log", encoding="utf-8") as log:
    print(log.read(), end="")
