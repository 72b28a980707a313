import metaffi_dotnet as dotnet

dotnet.load("Humanizer.Core@3.0.10", "Humanizer.Core.fr@3.0.10")
from System import String, TimeSpan
from System.Globalization import CultureInfo

print(TimeSpan.FromDays(16).Humanize(2, CultureInfo("en")))
print(TimeSpan.FromDays(16).Humanize(2, CultureInfo("fr")))
print(String("PascalCaseText").Humanize())
print(String("person").Pluralize())
