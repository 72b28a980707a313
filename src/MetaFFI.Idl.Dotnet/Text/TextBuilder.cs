using System.Globalization;
using MetaFFI.Idl.Dotnet.Bounds;

namespace MetaFFI.Idl.Dotnet.Text;

/// <summary>Spells a name or signature on the stack, so that only the finished string is allocated.</summary>
internal ref struct TextBuilder(Span<char> initialBuffer)
{
    public const int StackSize = 2048;

    private Span<char> _buffer = initialBuffer;
    private int _length;

    public readonly ReadOnlySpan<char> Text => _buffer[.._length];

    public void Append(char c) => Extend(1)[0] = c;

    public void Append(scoped ReadOnlySpan<char> text) => text.CopyTo(Extend(text.Length));

    /// <summary>Adds room for the caller to fill.</summary>
    public Span<char> Extend(int count)
    {
        if (count > _buffer.Length - _length)
        {
            Grow(count);
        }

        _length += count;
        return _buffer.Slice(_length - count, count);
    }

    public void AppendNumber(int number) => Append(number.ToString(CultureInfo.InvariantCulture));

    public override readonly string ToString() => new(Text);

    private void Grow(int extra)
    {
        if (extra > Limits.SignatureCharacters - _length)
        {
            throw LimitExceededException.For("the text of a signature", Limits.SignatureCharacters, "characters");
        }

        char[] larger = GC.AllocateUninitializedArray<char>(Math.Clamp(_buffer.Length * 2, _length + extra, Limits.SignatureCharacters));
        Text.CopyTo(larger);
        _buffer = larger;
    }
}
