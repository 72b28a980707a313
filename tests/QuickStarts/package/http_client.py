import asyncio
import sys

import metaffi_dotnet  # noqa: F401
from System import OperationCanceledException
from System.Net.Http import HttpClient, StringContent
from System.Threading import CancellationToken


async def main(address: str):
    with HttpClient() as client:
        print(await client.GetStringAsync(address + "hello"))
        response = await client.PostAsync(address + "echo", StringContent("ping"))
        print(int(response.StatusCode))
        print(await response.Content.ReadAsStringAsync())
        try:
            await client.GetAsync(address + "hello", CancellationToken(canceled=True))
        except Exception as error:
            print(isinstance(error, OperationCanceledException))


asyncio.run(main(sys.argv[1]))
