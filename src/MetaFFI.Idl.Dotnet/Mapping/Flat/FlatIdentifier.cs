using System.IO.Hashing;
using System.Text;
using MetaFFI.Idl.Dotnet.Mapping.Spelling;

namespace MetaFFI.Idl.Dotnet.Mapping.Flat;

/// <summary>Makes names that are identifiers in Python, Java and Go alike, and that their generators do not use.</summary>
internal static class FlatIdentifier
{
    /// <summary>Java makes a file named after a function, Python a folder after a module, and a file name has 255 bytes.</summary>
    public const int MostBytes = 160;
    private const int MarkDigits = 10;

    public static string OfEntity(string name)
    {
        // Go cannot export a name that starts with an underscore.
        name = Portable(name.StartsWith('_') ? "X" + name : name);
        return ReservedWords.Contains(name) || ReservedWords.EndsLikeAGeneratedName(name) ? name + "_" : name;
    }

    public static string OfArgument(string name)
    {
        name = Portable(name);
        return ReservedWords.Contains(name) || (name.Contains('_') && ReservedWords.EndsLikeAGeneratedName(name)) ? name + "_" : name;
    }

    public static string OfModule(string name)
    {
        IEnumerable<string> segments = Identifier.Dotted(name).Split('.').Select(Portable)
            .Select(
                (segment, index) =>
                    ReservedWords.IsKeyword(segment) || (index == 0 && ReservedWords.IsPackageRoot(segment)) ? segment + "_" : segment);
        string joined = string.Join('.', segments);
        return Encoding.UTF8.GetByteCount(joined) <= MostBytes ? joined : Marked(joined.Replace('.', '_'), name);
    }

    /// <summary>A name that only looks marked gets a mark too, so that it cannot take the place of one that is.</summary>
    public static bool NeedsMark(string name) => (name.Length > MostBytes / 3 && Encoding.UTF8.GetByteCount(name) > MostBytes)
        || (name.Length > MarkDigits && name[..^MarkDigits] is [.., '_', 'h' or 'H'] && name[^MarkDigits..].All(char.IsAsciiHexDigit));

    /// <summary>Cuts the middle out of a long name: the end says more than the namespace at the start.</summary>
    public static string Marked(string name, string identity)
    {
        int room = RoomFor(name);
        string kept = name.Length <= room ? name : $"{name[..(room / 3)]}_{name[^(room - (room / 3))..]}";
        return $"{kept}_{MarkOf(identity)}";
    }

    public static ReadOnlySpan<char> LastingStartOf(string name) =>
        RoomFor(name) is var room && name.Length <= room ? name : name.AsSpan(0, room / 3);

    public static string MarkOf(string identity) =>
        $"h{XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(identity)) >> (64 - (4 * MarkDigits)):x10}";

    private static int RoomFor(string name) => (MostBytes - MarkDigits - 3) / (Identifier.IsAscii(name) ? 1 : 3);

    private static string Portable(string identifier) =>
        Identifier.IsAscii(identifier)
            ? identifier
            : string.Concat(identifier.EnumerateRunes().Select(rune => IsPortable(rune.Value) ? rune.ToString() : $"u{rune.Value:X4}"));

    /// <summary>Letters that all three languages have long known, and that Python's NFKC folding leaves as they are.</summary>
    private static bool IsPortable(int code) => code is < 0x80
        or (>= 0xC0 and <= 0x17E and not (0xD7 or 0xF7 or (>= 0x130 and <= 0x133) or 0x13F or 0x140 or 0x149)) // Latin
        or (>= 0x391 and <= 0x3CE and not 0x3A2) // Greek
        or (>= 0x400 and <= 0x481) // Cyrillic
        or (>= 0x5D0 and <= 0x5EA) // Hebrew
        or (>= 0x621 and <= 0x64A) // Arabic
        or (>= 0x3041 and <= 0x3096) or (>= 0x30A1 and <= 0x30FA) or 0x30FC // kana
        or (>= 0x4E00 and <= 0x9FA5) // Han
        or (>= 0xAC00 and <= 0xD7A3); // Hangul
}
