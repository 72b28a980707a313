namespace MetaFFI.Runtime.Dotnet.Xllr;

/// <summary>
/// Keeps a thread's results until the host has read them. Python may run a <c>__del__</c> that calls us while it reads, so there
/// each buffer of slots has memory of its own: a buffer comes again only after its results were read.
/// </summary>
internal static class ResultMemory
{
    private const int MostBuffers = 16;

    /// <summary>The one that was used last comes first.</summary>
    [ThreadStatic]
    private static (nint Buffer, ValueMemory Memory)[]? t_recent;

    /// <summary>Frees that buffer's earlier results. Call it only once the arguments are read, since they may be those.</summary>
    public static ValueMemory For(nint buffer)
    {
        (nint Buffer, ValueMemory Memory)[] recent = t_recent ??= [(buffer, new ValueMemory())];
        ValueMemory memory = recent[0].Buffer == buffer ? recent[0].Memory : MoveToFront(recent, buffer);
        memory.Clear();
        return memory;
    }

    private static ValueMemory MoveToFront((nint Buffer, ValueMemory Memory)[] recent, nint buffer)
    {
        int place = 0;
        while (place < recent.Length && recent[place].Buffer != buffer)
        {
            place++;
        }

        if (place == recent.Length && place < MostBuffers)
        {
            t_recent = recent = [.. recent, (buffer, new ValueMemory())];
        }

        place = Math.Min(place, recent.Length - 1);
        ValueMemory memory = recent[place].Memory;
        Array.Copy(recent, 0, recent, 1, place);
        recent[0] = (buffer, memory);
        return memory;
    }
}
