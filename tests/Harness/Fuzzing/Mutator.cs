using System.Buffers.Binary;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using System.Text;

namespace MetaFFI.Idl.Dotnet.Harness.Fuzzing;

/// <summary>Damages files where a reader looks: random bytes would mostly hit code, which is never read.</summary>
public sealed class Mutator(Random random)
{
    private static readonly uint[] Boundaries = [0, 1, 2, 0x7F, 0x80, 0xFF, 0x100, 0x3FFF, 0x7FFF, 0x8000, 0xFFFF, 0x10000, 0xFFFFFF, 0x7FFFFFFF, 0x80000000, 0xFFFFFFFF];
    private static readonly byte[] TypeCodes = [0x01, 0x08, 0x0E, 0x0F, 0x10, 0x11, 0x12, 0x13, 0x14, 0x15, 0x16, 0x1B, 0x1C, 0x1D, 0x1E, 0x1F, 0x20, 0x41, 0x45];

    private static readonly string[] XmlPieces =
    [
        "<", ">", "&", "\"", "'", "\0", "</", "/>", "<!--", "-->", "<![CDATA[", "]]>", "<?", "&#0;", "&#xD800;", "&#x110000;", "&nbsp;", "&#x1F600;", "<para>", "</para>", "</member>",
        "<member name=\"\">", "<member ", "<inheritdoc/>", "<inheritdoc cref=\"\"/>", "<inheritdoc cref=\"T:\"/>", "<inheritdoc cref=\"M:.(\"/>", "<see cref=\"M:\"/>", "<see cref=\"x\"/>",
        "<inheritdoc cref=\"T:Fixtures.Calculator\" path=\"//*[not(@a='b')][1]|/summary/node()\"/>", "<inheritdoc path=\"/[(\"/>", "\n\n- a\n   1. b\n```\n", "<tr><td/></tr>",
        "<format type=\"text/markdown\">[a](xref:b(\n&lt;xref:%&gt;</format>", "<code>\n\t a\n b</code>", "<code/>", "<list><item/><item><term/></item></list>", "<param/>", "<!DOCTYPE doc [<!ENTITY a \"&a;\">]>", "<?xml version=\"1.0\" encoding=\"shift_jis\"?>",
    ];

    public byte[] DamageAssembly(byte[] sound)
    {
        Range[] regions = RegionsOf(sound, out Range[] signatures);
        byte[] bytes = [.. sound];
        for (int left = 1 + (random.Next(4) * random.Next(4)); left > 0; left--)
        {
            if (random.Next(4) == 0 && signatures.Length > 0)
            {
                Span<byte> signature = bytes.AsSpan(Pick(signatures));
                signature[random.Next(signature.Length)] = Pick(TypeCodes);
            }
            else
            {
                Scramble(bytes.AsSpan(Pick(regions)));
            }
        }

        return MaybeCut(bytes);
    }

    /// <summary>Aims at the records of a zip file: local headers, the directory and its end.</summary>
    public byte[] DamageArchive(byte[] sound)
    {
        int[] records = [.. Enumerable.Range(0, sound.Length - 3).Where(at => sound.AsSpan(at) is [(byte)'P', (byte)'K', 1 or 3 or 5, 2 or 4 or 6, ..])];
        byte[] bytes = [.. sound];
        for (int left = 1 + random.Next(3); left > 0; left--)
        {
            Span<byte> rest = bytes.AsSpan(random.Next(8) == 0 ? random.Next(bytes.Length) : Pick(records));
            Scramble(rest[..Math.Min(rest.Length, 72)]);
        }

        return MaybeCut(bytes);
    }

    /// <summary>For XML, and for JSON too.</summary>
    public byte[] DamageText(byte[] sound)
    {
        var bytes = new List<byte>(sound);
        for (int left = 1 + random.Next(6); left > 0 && bytes.Count > 0; left--)
        {
            int at = random.Next(12) == 0 ? 0 : random.Next(bytes.Count);
            at = random.Next(2) == 0 ? Math.Max(0, bytes.IndexOf((byte)'<', at)) : at;
            switch (random.Next(4))
            {
                case 0:
                    bytes.RemoveRange(at, Math.Min(1 + random.Next(20), bytes.Count - at));
                    break;
                case 1:
                    bytes[at] = (byte)random.Next(256);
                    break;
                default:
                    bytes.InsertRange(at, Encoding.UTF8.GetBytes(string.Concat(Enumerable.Repeat(Pick(XmlPieces), random.Next(20) == 0 ? 300 : 1))));
                    break;
            }
        }

        return MaybeCut(random.Next(20) == 0 ? [0xFF, 0xFE, .. Encoding.Convert(Encoding.UTF8, Encoding.Unicode, [.. bytes])] : [.. bytes]);
    }

    private static Range[] RegionsOf(byte[] image, out Range[] signatures)
    {
        using var file = new PEReader(new MemoryStream(image));
        MetadataReader reader = file.GetMetadataReader(MetadataReaderOptions.None);
        int root = file.PEHeaders.MetadataStartOffset;
        int blobs = root + reader.GetHeapMetadataOffset(HeapIndex.Blob);
        signatures = [.. reader.MethodDefinitions.Select(method => reader.GetMethodDefinition(method).Signature)
            .Concat(reader.FieldDefinitions.Select(field => reader.GetFieldDefinition(field).Signature))
            .Concat(reader.CustomAttributes.Select(attribute => reader.GetCustomAttribute(attribute).Value))
            .Select(blob => At(blobs + reader.GetHeapOffset(blob), reader.GetBlobReader(blob).Length + 1))];
        return [
            At(0, file.PEHeaders.PEHeader?.SizeOfHeaders ?? 512),
            At(file.PEHeaders.CorHeaderStartOffset, 72),
            At(root, reader.GetTableMetadataOffset(TableIndex.Module)),
            At(root + reader.GetHeapMetadataOffset(HeapIndex.String), reader.GetHeapSize(HeapIndex.String)),
            At(blobs, reader.GetHeapSize(HeapIndex.Blob)),
            .. Enum.GetValues<TableIndex>().Where(table => reader.GetTableRowCount(table) > 0)
                .Select(table => At(root + reader.GetTableMetadataOffset(table), reader.GetTableRowCount(table) * reader.GetTableRowSize(table))),
        ];

        static Range At(int start, int length) => start..(start + length);
    }

    private void Scramble(Span<byte> region)
    {
        int at = random.Next(region.Length);
        Span<byte> value = stackalloc byte[4];
        switch (random.Next(5))
        {
            case 0:
                region[at] ^= (byte)(1 << random.Next(8));
                return;
            case 1:
                region[at] += (byte)random.Next(-4, 5);
                return;
            case 2:
                // Another cell's value is plausible, and so gets past the first checks.
                region[(random.Next(region.Length) & ~1)..].Slice(0, 1).CopyTo(region[(at & ~1)..]);
                return;
            default:
                BinaryPrimitives.WriteUInt32LittleEndian(value, random.Next(3) == 0 ? (uint)random.Next() : Pick(Boundaries));
                value[..Math.Min(1 << random.Next(3), region.Length - at)].CopyTo(region[at..]);
                return;
        }
    }

    private byte[] MaybeCut(byte[] bytes) => random.Next(25) == 0 && bytes.Length > 1 ? bytes[..random.Next(1, bytes.Length)] : bytes;

    private T Pick<T>(T[] items) => items[random.Next(items.Length)];
}
