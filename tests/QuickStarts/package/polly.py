import asyncio
from datetime import timedelta

import metaffi_dotnet as dotnet

dotnet.load("Polly@8.9.1")
from Polly import ResiliencePipelineBuilder
from Polly.Retry import RetryStrategyOptions

retry = RetryStrategyOptions(MaxRetryAttempts=3, Delay=timedelta(milliseconds=5), OnRetry=lambda tried: print("retry", tried.AttemptNumber))
pipeline = ResiliencePipelineBuilder().AddRetry(retry).Build()
attempts = 0


def flaky():
    global attempts
    attempts += 1
    if attempts % 3:
        raise ConnectionError("not yet")
    return f"done at {attempts}"


async def flaky_later(token):
    await asyncio.sleep(0.001)
    return flaky()


async def main():
    print(await pipeline.ExecuteAsync(flaky_later))


print(pipeline.Execute(flaky))
asyncio.run(main())
