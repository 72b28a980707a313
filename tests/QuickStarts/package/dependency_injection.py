import metaffi_dotnet as dotnet

dotnet.load("Microsoft.Extensions.DependencyInjection@10.0.15")
import System
from Microsoft.Extensions.DependencyInjection import ServiceCollection
from System import IDisposable, IFormattable


class Greeter(IFormattable, IDisposable):
    def ToString(self, format: str | None = "", formatProvider=None):
        return f"Hello, {format}"

    def Dispose(self):
        print("disposed")


class Desk(System.Object):
    def __init__(self, greeter: IFormattable):
        self.greeter = greeter


services = ServiceCollection()
services.AddSingleton[IFormattable, Greeter]()
services.AddTransient[Desk]()
with services.BuildServiceProvider() as provider:
    desk = provider.GetRequiredService[Desk]()
    print(desk.greeter.ToString("Zoë", None))
    print(desk.greeter is provider.GetRequiredService[IFormattable]())
