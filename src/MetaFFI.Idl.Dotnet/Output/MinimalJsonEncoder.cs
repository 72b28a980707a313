using System.Buffers;
using System.Text.Encodings.Web;

namespace MetaFFI.Idl.Dotnet.Output;

/// <summary>Escapes only what JSON requires. The stock encoders all escape letters beyond the basic plane.</summary>
internal sealed class MinimalJsonEncoder : JavaScriptEncoder
{
    public static readonly MinimalJsonEncoder Instance = new();

    private static readonly SearchValues<char> PlainAscii =
        SearchValues.Create([.. Enumerable.Range(' ', 96).Select(code => (char)code).Where(c => c is not ('"' or '\\'))]);

    public override int MaxOutputCharactersPerInputCharacter => 6;

    public override bool WillEncode(int unicodeScalar) => unicodeScalar is < ' ' or '"' or '\\';

    public override unsafe int FindFirstCharacterToEncode(char* text, int textLength)
    {
        var span = new ReadOnlySpan<char>(text, textLength);
        int index = span.IndexOfAnyExcept(PlainAscii);
        if (index < 0)
        {
            return -1;
        }

        for (; index < span.Length; index++)
        {
            if (index + 1 < span.Length && char.IsSurrogatePair(span[index], span[index + 1]))
            {
                index++;
            }
            else if (WillEncode(span[index]) || char.IsSurrogate(span[index]))
            {
                return index;
            }
        }

        return -1;
    }

    public override unsafe bool TryEncodeUnicodeScalar(int unicodeScalar, char* buffer, int bufferLength, out int numberOfCharactersWritten)
    {
        string escaped = unicodeScalar switch
        {
            '\n' => "\\n",
            '\t' => "\\t",
            '"' => "\\\"",
            '\\' => "\\\\",
            _ => $"\\u{unicodeScalar:X4}",
        };
        bool fits = escaped.TryCopyTo(new Span<char>(buffer, bufferLength));
        numberOfCharactersWritten = fits ? escaped.Length : 0;
        return fits;
    }
}
