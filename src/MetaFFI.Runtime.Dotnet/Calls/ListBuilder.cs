using System.Reflection;
using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Overloads;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Calls;

/// <summary>Makes a .NET collection, array or tuple from a host's list.</summary>
internal static class ListBuilder
{
    public static object? ToCollection(HostList list, Type target)
    {
        CollectionMaker maker = CollectionTypes.MakerOf(target) ?? throw ValueText.Refusal(list, target);
        Array items = ToArray(list, maker.Method is null ? maker.Concrete : maker.Item.MakeArrayType());
        if (maker.Method is null)
        {
            return items;
        }

        if (maker.Concrete.Definition == typeof(List<>))
        {
            return Activator.CreateInstance(maker.Concrete, [items]);
        }

        Func<object?[], object?> call = ObjectThunk.For(Callee.Of(maker.Method));
        if (maker.Method is not MethodInfo { IsStatic: false })
        {
            return call([items]);
        }

        object? collection = Activator.CreateInstance(maker.Concrete);
        foreach (object? item in items)
        {
            call([collection, item]);
        }

        return collection;
    }

    /// <summary>What the list is where a parameter takes any object.</summary>
    public static object? ToNatural(HostList list, Type? natural) => list.Kind switch
    {
        _ when natural is null or { IsArray: true } => ToPlainArray(list),
        _ when natural.IsValueTuple => ToTuple(list, natural),
        _ => ToCollection(list, natural),
    };

    /// <summary>
    /// An array of the one type that its items have by value, such as <c>int[]</c> or <c>string[]</c>, or else of objects.
    /// </summary>
    public static Array ToPlainArray(HostList list)
    {
        if (list.Items is not object?[] objects)
        {
            return list.Items;
        }

        object?[] plain = Array.ConvertAll(objects, item => Converter.Convert(item, typeof(object)));
        Type?[] types = [.. plain.Select(item => item?.GetType()).Distinct()];
        bool areLiterals = types.Length > 1 && Array.TrueForAll(plain, item => item is int or uint or long);
        Type? common = areLiterals ? typeof(long) : types is [var only] ? only : null;
        bool isByValue = common is not null && (common.IsPrimitive || common.IsArray || common == typeof(string));
        return isByValue && common is not null ? ToArray(new HostList(plain), common.MakeArrayType()) : plain;
    }

    public static object? ToTuple(object parts, Type target)
    {
        Type[] types = target.GenericTypeArguments;
        object?[] given = parts is HostList list
            ? [.. Enumerable.Range(0, list.Count).Select(index => list[index])]
            : [.. parts.GetType().GetFields().Select(field => new TypedValue(field.GetValue(parts), field.FieldType))];
        return target.GetConstructor(types)?.Invoke([.. given.Zip(types, Converter.Convert)]);
    }

    /// <summary>Java's bytes are signed, so an array of them stands for one of ours.</summary>
    private static bool HoldsSameBits(HostList list, Type item) =>
        list.Items.GetType().Element is var held && held.IsPrimitive && (held == item || (held == typeof(sbyte) && item == typeof(byte)));

    private static Array ToArray(HostList list, Type type)
    {
        if (list.Items.GetType() == type && type.Element.IsPrimitive)
        {
            return list.Items;
        }

        int[] lengths = new int[type.GetArrayRank()];
        HostList? row = list;
        for (int rank = 0; rank < lengths.Length; rank++)
        {
            lengths[rank] = row?.Count ?? 0;
            row = lengths[rank] == 0 ? null : row?[0] as HostList;
        }

        var array = Array.CreateInstanceFromArrayType(type, lengths);
        int position = 0;
        Fill(array, list, rank: 0, ref position);
        return array;
    }

    private static void Fill(Array array, HostList? list, int rank, ref int position)
    {
        if (list?.Count != array.GetLength(rank))
        {
            throw new ValueException($"the rows of a {CSharpNames.Of(array.GetType())} must all have one length");
        }

        Type item = array.GetType().Element;
        if (rank + 1 == array.Rank && HoldsSameBits(list, item))
        {
            int size = Buffer.ByteLength(list.Items);
            Buffer.BlockCopy(list.Items, 0, array, list.Count == 0 ? 0 : position / list.Count * size, size);
            position += list.Count;
            return;
        }

        for (int i = 0; i < list.Count; i++)
        {
            if (rank + 1 < array.Rank)
            {
                Fill(array, list[i] as HostList, rank + 1, ref position);
            }
            else
            {
                object? converted = list[i] is sbyte bits && item == typeof(byte) ? (byte)bits : Converter.Convert(list[i], item);
                ArrayItems.Set(array, position++, converted);
            }
        }
    }
}
