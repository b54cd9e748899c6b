"""One entry for each long-running role. A role is `async def run(context)`."""
