from decimal import Decimal

import metaffi_dotnet as dotnet

dotnet.load("Newtonsoft.Json@13.0.3")
import System
from Newtonsoft.Json import JsonConvert
from System.Text.Json import JsonSerializer


class Cart(System.Object):
    Buyer: str | None = None
    Total: Decimal = Decimal(0)
    Counts: dict[str, int] = {}


cart = Cart(Buyer="Ada", Total=Decimal("4.50"), Counts={"tea": 2})
first = JsonSerializer.Serialize(cart)
second = JsonConvert.SerializeObject(JsonSerializer.Deserialize[Cart](first))
again = JsonConvert.DeserializeObject[Cart](second)
print(first, second, again.Total, again.Counts["tea"])
