using System.Reflection;

namespace MetaFFI.Runtime.Dotnet.Signatures;

internal static class TypeFacts
{
    private static readonly Type[] Tuples =
    [
        typeof(ValueTuple<>), typeof(ValueTuple<,>), typeof(ValueTuple<,,>), typeof(ValueTuple<,,,>), typeof(ValueTuple<,,,,>),
        typeof(ValueTuple<,,,,,>), typeof(ValueTuple<,,,,,,>), typeof(ValueTuple<,,,,,,,>),
    ];

    public static Type TupleOf(Type[] items) => items.Length < Tuples.Length
        ? Tuples[items.Length - 1].MakeGenericType(items)
        : Tuples[^1].MakeGenericType([.. items[..7], TupleOf(items[7..])]);

    /// <summary>By name, since a compiler puts its own copy of an attribute in an assembly for an older framework.</summary>
    public static CustomAttributeData? FindAttribute(IEnumerable<CustomAttributeData> attributes, string name)
    {
        try
        {
            return attributes.FirstOrDefault(each => each.AttributeType.Name == name);
        }
        catch (Exception error) when (error is IOException or TypeLoadException)
        {
            return null;
        }
    }

    extension(Type type)
    {
        public Type? NullableValue => Nullable.GetUnderlyingType(type);

        /// <summary>Itself, or the T of a <c>T?</c>.</summary>
        public Type Plain => Nullable.GetUnderlyingType(type) ?? type;

        public bool IsReference => !type.IsValueType && !type.IsAddress;

        public bool IsReadOnlySpan => type.IsByRefLike && type.Definition == typeof(ReadOnlySpan<>);

        public bool IsValueTuple => type.IsValueType && Array.IndexOf(Tuples, type.Definition) >= 0;

        public bool IsTask =>
            type == typeof(Task) || type == typeof(ValueTask)
            || type.Definition == typeof(Task<>) || type.Definition == typeof(ValueTask<>);

        /// <summary>The D of an <c>Expression&lt;D&gt;</c>. By name, so that asking loads no assembly.</summary>
        public Type? TreeDelegate =>
            type is { Name: "Expression`1", Namespace: "System.Linq.Expressions" } ? type.GetGenericArguments()[0] : null;

        /// <summary>The class that a caller outside its assembly would know it as.</summary>
        public Type NearestVisible => type switch
        {
            { IsVisible: true } => type,
            { IsSZArray: true, Element.IsReference: true } => type.Element.NearestVisible.MakeArrayType(),
            _ => type.BaseType?.NearestVisible ?? typeof(object),
        };

        /// <summary>Of an array, a pointer or a reference.</summary>
        public Type Element => type.GetElementType() ?? throw new InvalidOperationException($"{type} has no element type.");

        public Type? Definition => type.IsGenericType ? type.GetGenericTypeDefinition() : null;

        public bool IsSpan => type.IsByRefLike && (type.Definition == typeof(Span<>) || type.Definition == typeof(ReadOnlySpan<>));

        public bool IsMemory => type.Definition == typeof(Memory<>) || type.Definition == typeof(ReadOnlyMemory<>);

        public bool IsAddress => type.IsPointer || type.IsFunctionPointer;

        public bool IsAnonymous => type.IsNotPublic && type.Name.Contains("AnonymousType", StringComparison.Ordinal);

        public bool IsDelegate => type.BaseType == typeof(MulticastDelegate);

        /// <summary>The type itself, its base classes from the nearest, and then its interfaces.</summary>
        public List<Type> AndSupertypes()
        {
            var types = new List<Type>();
            for (Type? each = type; each is not null; each = each.BaseType)
            {
                types.Add(each);
            }

            types.AddRange(type.GetInterfaces());
            return types;
        }

        /// <summary>Each way in which the type is the generic <paramref name="definition"/>.</summary>
        public List<Type> InstancesOf(Type definition) => type.AndSupertypes().FindAll(each => each.Definition == definition);
    }
}
