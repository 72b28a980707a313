from pathlib import Path

import metaffi_dotnet as dotnet

dotnet.load("Serilog@4.4.0", "Serilog.Sinks.File@7.0.0")
from Serilog import Log, LoggerConfiguration

configuration = LoggerConfiguration().MinimumLevel.Debug()
Log.Logger = configuration.WriteTo.File("shop.log", outputTemplate="{Level:u3} {Message}{NewLine}").CreateLogger()
Log.Debug("Opened")
Log.Information("Sold {Count} of {Item} at {Price}", 3, "tea", 2.5)
Log.CloseAndFlush()
print(Path("shop.log").read_text(encoding="utf-8"), end="")
