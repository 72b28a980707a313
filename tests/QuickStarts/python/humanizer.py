from bind import bind

n = bind("Humanizer.Core@3.0.10")

span = n.Dotnet_CallStatic("System.TimeSpan", "FromDays", [16])
english = n.Dotnet_New("System.Globalization.CultureInfo", ["en"])
french = n.Dotnet_New("System.Globalization.CultureInfo", ["fr"])
print(n.Dotnet_Call(span, "Humanize", [2, english]))
print(n.Dotnet_Call(span, "Humanize", [2, french]))
print(n.Dotnet_Call("PascalCaseText", "Humanize", None))
print(n.InflectorExtensions_Pluralize_string_bool("person"))
