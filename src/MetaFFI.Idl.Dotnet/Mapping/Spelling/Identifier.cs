using System.Buffers;
using System.Globalization;
using System.Text;

namespace MetaFFI.Idl.Dotnet.Mapping.Spelling;

/// <summary>
/// Metadata names may hold anything. Names in the IDL end up in source code, so they hold only letters, digits and <c>_</c>.
/// </summary>
internal static class Identifier
{
    private const string AsciiCharacters = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_";

    private static readonly SearchValues<char> Ascii = SearchValues.Create(AsciiCharacters);
    private static readonly SearchValues<char> AsciiAndDot = SearchValues.Create(AsciiCharacters + ".");

    public static bool IsAscii(string name) => !name.AsSpan().ContainsAnyExcept(Ascii);

    public static string From(string name)
    {
        if (name is [not (>= '0' and <= '9'), ..] && IsAscii(name))
        {
            return name;
        }

        var text = new StringBuilder();
        foreach (Rune rune in name.EnumerateRunes())
        {
            UnicodeCategory category = Rune.GetUnicodeCategory(rune);
            bool canStart = Rune.IsLetter(rune) || category == UnicodeCategory.LetterNumber;
            bool canFollow =
                category is UnicodeCategory.DecimalDigitNumber or UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;
            text.Append(canFollow && text.Length == 0 ? "_" : "").Append(canStart || canFollow ? rune.ToString() : "_");
        }

        return text.Length == 0 ? "_" : text.ToString();
    }

    /// <summary>Identifiers joined by dots.</summary>
    public static string Dotted(string name) => IsPlainDotted(name) ? name : string.Join('.', name.Split('.').Select(From));

    private static bool IsPlainDotted(ReadOnlySpan<char> name)
    {
        foreach (Range segment in name.Split('.'))
        {
            if (name[segment] is [] or [>= '0' and <= '9', ..])
            {
                return false;
            }
        }

        return !name.ContainsAnyExcept(AsciiAndDot);
    }
}
