using System.Runtime.InteropServices;
using MetaFFI.Idl.Dotnet.Memory;
using MetaFFI.Idl.Dotnet.Metadata;

namespace MetaFFI.Idl.Dotnet.Mapping.Selection;

internal static class TypeOrder
{
    /// <summary>Room for a backtick and five digits.</summary>
    private const int ArityCharacters = 6;

    /// <summary>
    /// In ordinal order of their documentation IDs, which are spelled into one native block so that the collector never sees them.
    /// </summary>
    public static DefinedType[] Sort(List<DefinedType> types)
    {
        long most = types.Sum(type => (long)type.DottedLength + (type.TotalArity == 0 ? 0 : type.Depth * ArityCharacters));
        using var block = new NativeBuffer((int)Math.Min(most * sizeof(char), int.MaxValue));
        int[] starts = new int[types.Count + 1];
        for (int i = 0; i < types.Count; i++)
        {
            string name = DocumentationId.NameOf(types[i]);
            name.CopyTo(Text(block)[starts[i]..]);
            starts[i + 1] = starts[i] + name.Length;
        }

        int[] order = [.. Enumerable.Range(0, types.Count)];
        Array.Sort(order, (x, y) =>
        {
            Span<char> text = Text(block);
            int result = text[starts[x]..starts[x + 1]].SequenceCompareTo(text[starts[y]..starts[y + 1]]);
            return result != 0 ? result : x - y;
        });
        return Array.ConvertAll(order, index => types[index]);
    }

    private static Span<char> Text(NativeBuffer block) => MemoryMarshal.Cast<byte, char>(block.GetSpan());
}
