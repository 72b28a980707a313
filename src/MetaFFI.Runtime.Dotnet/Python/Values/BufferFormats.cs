namespace MetaFFI.Runtime.Dotnet.Python;

/// <summary>The letters of Python's <c>struct</c> module, for .NET's primitives.</summary>
internal static class BufferFormats
{
    private static readonly (char Letter, Type Type, int Size)[] All =
    [
        ('B', typeof(byte), 1), ('b', typeof(sbyte), 1), ('?', typeof(bool), 1), ('h', typeof(short), 2), ('H', typeof(ushort), 2),
        ('i', typeof(int), 4), ('I', typeof(uint), 4), ('q', typeof(long), 8), ('Q', typeof(ulong), 8), ('f', typeof(float), 4),
        ('d', typeof(double), 8), ('e', typeof(Half), 2), ('H', typeof(char), 2), ('n', typeof(nint), 8), ('N', typeof(nuint), 8),
    ];

    /// <summary>Null where .NET has none, as for big-endian numbers.</summary>
    public static Type? TypeOf(string format, int size)
    {
        char letter = format.TrimStart('@', '=', '<') switch
        {
            "l" or "n" => size == sizeof(long) ? 'q' : 'i',
            "L" or "N" => size == sizeof(long) ? 'Q' : 'I',
            "c" => 'B',
            [var only] => only,
            _ => '\0',
        };
        foreach ((char known, Type type, int knownSize) in All)
        {
            if (known == letter && knownSize == size)
            {
                return type;
            }
        }

        return null;
    }

    /// <summary>The size is 0 for a type that has no letter.</summary>
    public static (char Letter, int Size) Of(Type item)
    {
        foreach ((char letter, Type type, int size) in All)
        {
            if (type == item)
            {
                return (letter, size);
            }
        }

        return default;
    }
}
