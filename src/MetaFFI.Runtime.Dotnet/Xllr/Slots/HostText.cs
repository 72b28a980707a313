using System.Buffers;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Unicode;
using MetaFFI.Runtime.Dotnet.Errors;

namespace MetaFFI.Runtime.Dotnet.Xllr;

/// <summary>MetaFFI's three forms of string, each of which ends at a zero, and its three forms of char.</summary>
internal static unsafe class HostText
{
    /// <summary>Up to here, room for the worst case is cheaper than counting first.</summary>
    private const int ShortText = 1024;

    public static string? ReadString(in Slot slot) => slot.Pointer is null ? null : slot.Type switch
    {
        HostType.String8 => ReadUtf8((byte*)slot.Pointer),
        HostType.String16 => new string((char*)slot.Pointer),
        _ => ReadUtf32((uint*)slot.Pointer),
    };

    public static string ReadUtf8(byte* text)
    {
        ReadOnlySpan<byte> bytes = MemoryMarshal.CreateReadOnlySpanFromNullTerminated(text);
        string decoded = Encoding.UTF8.GetString(bytes);
        return decoded.Contains('\uFFFD') ? DecodeJavaUtf8(bytes) : decoded;
    }

    /// <summary>One code point, which may take two chars.</summary>
    public static string ReadChar(in Slot slot)
    {
        // The fifth byte is the zero that ends it.
        long text = slot.As<uint>();
        if (slot.Type == HostType.Char16)
        {
            return new string((char*)&text, 0, char.IsSurrogatePair(((char*)&text)[0], ((char*)&text)[1]) ? 2 : 1);
        }

        if (slot.Type == HostType.Char32)
        {
            return text <= char.MaxValue ? ((char)text).ToString() : ReadUtf32((uint*)&text);
        }

        Rune.DecodeFromUtf8(new ReadOnlySpan<byte>(&text, sizeof(uint)), out Rune rune, out _);
        return rune.ToString();
    }

    public static void WriteString(ref Slot slot, HostType type, string text, ValueMemory memory, HostLanguage language)
    {
        if (text.Contains('\0'))
        {
            throw new ValueException("the string holds a NUL, at which MetaFFI would cut it; declare a handle, or an array of chars");
        }

        if (language == HostLanguage.Java && type == HostType.String8)
        {
            WriteJavaUtf8(ref slot, text, memory);
            return;
        }

        Encoding encoding = type == HostType.String32 ? Encoding.UTF32 : Encoding.UTF8;
        int size = type == HostType.String16 ? text.Length * sizeof(char)
            : text.Length <= ShortText ? text.Length * sizeof(uint)
            : encoding.GetByteCount(text);
        byte* bytes = memory.Allocate<byte>((long)size + sizeof(uint));
        if (type == HostType.String16)
        {
            text.CopyTo(new Span<char>(bytes, text.Length));
        }
        else
        {
            size = encoding.GetBytes(text, new Span<byte>(bytes, size));
        }

        *(uint*)(bytes + size) = 0;
        slot.Set(type, (nint)bytes);
    }

    public static void WriteChar(ref Slot slot, HostType type, char value)
    {
        uint bits = type == HostType.Char8 ? 0u : value;
        if (type == HostType.Char8)
        {
            Encoding.UTF8.GetBytes([value], new Span<byte>(&bits, sizeof(uint)));
        }

        slot.Set(type, bits);
    }

    /// <summary>Java reads each half of a surrogate pair as a character of its own.</summary>
    private static void WriteJavaUtf8(ref Slot slot, string text, ValueMemory memory)
    {
        byte* next = memory.Allocate<byte>((text.Length * 3L) + 1);
        slot.Set(HostType.String8, (nint)next);
        foreach (char unit in text)
        {
            int following = unit < 0x80 ? 0 : unit < 0x800 ? 1 : 2;
            *next++ = (byte)(following switch { 0 => unit, 1 => 0xC0 | (unit >> 6), _ => 0xE0 | (unit >> 12) });
            while (following-- > 0)
            {
                *next++ = (byte)(0x80 | ((unit >> (6 * following)) & 0x3F));
            }
        }

        *next = 0;
    }

    private static string ReadUtf32(uint* text)
    {
        int length = 0;
        while (text[length] != 0)
        {
            length++;
        }

        return Encoding.UTF32.GetString((byte*)text, length * sizeof(uint));
    }

    /// <summary>Java sends each half of a surrogate pair in three bytes, and NUL in two.</summary>
    private static string DecodeJavaUtf8(ReadOnlySpan<byte> bytes)
    {
        Span<char> text = new char[bytes.Length];
        int length = 0;
        while (Utf8.ToUtf16(bytes, text[length..], out int read, out int written, false) is var status)
        {
            length += written;
            bytes = bytes[read..];
            if (status == OperationStatus.Done)
            {
                break;
            }

            (text[length], int size) = bytes switch
            {
                [0xED, >= 0xA0 and <= 0xBF and var high, >= 0x80 and <= 0xBF and var low, ..] =>
                    ((char)(0xD000 | ((high & 0x3F) << 6) | (low & 0x3F)), 3),
                [0xC0, 0x80, ..] => ('\0', 2),
                _ => throw new ValueException("the string is not valid UTF-8"),
            };
            length++;
            bytes = bytes[size..];
        }

        return new string(text[..length]);
    }
}
