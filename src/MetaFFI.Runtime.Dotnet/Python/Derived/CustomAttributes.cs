using System.Reflection;
using System.Reflection.Emit;
using MetaFFI.Runtime.Dotnet.Calls;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Members;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Python;

/// <summary>Makes .NET's attributes from those of <c>dotnet.attribute</c>: each a class, its arguments, names and their values.</summary>
internal static class CustomAttributes
{
    /// <summary>The tuple may be 0.</summary>
    public static List<CustomAttributeBuilder> Read(nint tuple) =>
        tuple == 0 ? [] : [.. Py.ItemsOf(tuple).Select(Py.ItemsOf).Select(Build)];

    private static CustomAttributeBuilder Build(nint[] parts)
    {
        Type type = TypeSpecs.Read(parts[0]);
        using var reader = new PythonReader();
        List<object?> values = [.. reader.ReadAll(Py.ItemsOf(parts[1]))];
        var keywords = new List<string>();
        var properties = new Dictionary<PropertyInfo, object?>();
        var fields = new Dictionary<FieldInfo, object?>();
        foreach ((string name, nint value) in Py.ItemsOf(parts[2]).Select(Py.ToText).Zip(Py.ItemsOf(parts[3])))
        {
            switch (type.GetMember(name).FirstOrDefault())
            {
                case PropertyInfo { CanWrite: true } property:
                    properties[property] = PythonReader.Convert(value, property.PropertyType);
                    break;
                case FieldInfo field:
                    fields[field] = PythonReader.Convert(value, field.FieldType);
                    break;
                default:
                    keywords.Add(name);
                    values.Add(reader.Read(value));
                    break;
            }
        }

        var constructors = new CallSite(new MemberRequest(Access.Construct, type, "", IsStatic: true));
        Invoker invoker = constructors.Bind(null, [.. values], [.. keywords]);
        try
        {
            object?[] inputs = invoker.InputsFor(null, [.. values]);
            var constructor = (ConstructorInfo)invoker.Callee.Member;
            return new(constructor, inputs, [.. properties.Keys], [.. properties.Values], [.. fields.Keys], [.. fields.Values]);
        }
        catch (ArgumentException error)
        {
            throw new CallException($"{CSharpNames.Of(type)} cannot take these values as an attribute: {error.Message}", error);
        }
    }
}
