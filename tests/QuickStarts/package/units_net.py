import metaffi_dotnet as dotnet

dotnet.load("UnitsNet@5.75.1")
from System.Globalization import CultureInfo
from UnitsNet import Duration, Length, Quantity
from UnitsNet.Units import LengthUnit

total = Length.FromMeters(1500) + Length.FromKilometers(2)
print(total.Kilometers, total > Length.FromMiles(2))
print(total.ToUnit(LengthUnit.Mile).ToString("F2", CultureInfo.InvariantCulture))
print((2 * total / Duration.FromHours(2)).KilometersPerHour)
print(Quantity.From(3, LengthUnit.Foot).ToUnit(LengthUnit.Inch))
