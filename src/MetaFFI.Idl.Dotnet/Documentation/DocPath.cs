using System.Text;
using MetaFFI.Idl.Dotnet.Text;

namespace MetaFFI.Idl.Dotnet.Documentation;

/// <summary>
/// Applies the <c>path</c> of an <c>inheritdoc</c>: the part of XPath that people write there. System.Xml's XPath would
/// add half to the library's size and milliseconds to every start, and has no bound on its time.
/// </summary>
internal sealed class DocPath(string path)
{
    private const int MostCharacters = 500;

    private int _at;

    private delegate bool Condition(Node node, int position, int count);

    /// <summary>A member with only what is selected, each node still in the part that held it. What it inherits whole stays.</summary>
    /// <exception cref="MalformedXmlException">The path is not one that we can follow.</exception>
    public byte[] Select(ReadOnlySpan<byte> member)
    {
        var tokens = new XmlTokenizer(member);
        tokens.Read();
        Node root = ReadNode(ref tokens, member.Length, start: 0);
        HashSet<Node> selected = path.Length <= MostCharacters ? [] : throw Refusal();
        do
        {
            selected.UnionWith(FollowSteps(root));
        }
        while (Skip("|"));

        List<byte> xml = Skip("") && _at == path.Length ? [.. "<member>"u8] : throw Refusal();
        foreach (Node part in root.Children)
        {
            bool isWhole = selected.Contains(part) || part.Name == "inheritdoc";
            AppendPart(xml, member, part, isWhole ? [part] : [.. Outermost(part, selected)]);
        }

        return [.. xml, .. "</member>"u8];
    }

    /// <summary>An example or an exception has no place in the IDL, so where a path asks for one it is loose text.</summary>
    private static void AppendPart(List<byte> xml, ReadOnlySpan<byte> member, Node part, Node[] nodes)
    {
        bool keepsTags = nodes.Length > 0 && part.Name is "summary" or "remarks" or "returns" or "value" or "param" or "inheritdoc";
        xml.AddRange(keepsTags ? member[part.Whole.Start..part.Content.Start] : []);
        foreach (Node node in nodes)
        {
            xml.AddRange(member[node == part ? node.Content : node.Whole]);
        }

        xml.AddRange(keepsTags ? member[part.Content.End..part.Whole.End] : []);
    }

    private static IEnumerable<Node> Outermost(Node parent, HashSet<Node> selected) =>
        parent.Children.SelectMany(child => selected.Contains(child) ? [child] : Outermost(child, selected));

    private static IEnumerable<Node> AndDescendants(Node node) => node.Children.SelectMany(AndDescendants).Prepend(node);

    /// <summary>The member has been read once already, so it is well-formed and not too deep.</summary>
    private static Node ReadNode(ref XmlTokenizer tokens, int length, int start)
    {
        int contentStart = length - tokens.Remaining;
        if (tokens.Token != XmlToken.Start)
        {
            return new Node("", [], start..contentStart, start..contentStart, []);
        }

        (string name, byte[] attributes) = (Encoding.UTF8.GetString(tokens.Value), tokens.Attributes.ToArray());
        (List<Node> children, int contentEnd) = ([], contentStart);
        for (bool hasContent = !tokens.IsEmptyElement; hasContent && tokens.Read() && tokens.Token != XmlToken.End;)
        {
            children.Add(ReadNode(ref tokens, length, contentEnd));
            contentEnd = length - tokens.Remaining;
        }

        return new Node(name, attributes, start..(length - tokens.Remaining), contentStart..contentEnd, children);
    }

    private List<Node> FollowSteps(Node root)
    {
        List<Node> nodes = [root];
        bool isDeep = Skip("/") && Skip("/");
        do
        {
            IEnumerable<Node> parents = isDeep ? nodes.SelectMany(AndDescendants).Distinct() : nodes;
            List<Condition> conditions = [ReadNodeTest()];
            while (Skip("["))
            {
                conditions.Add(Closed(ReadCondition(), "]"));
            }

            nodes = [.. parents.SelectMany(parent => conditions.Aggregate(parent.Children, Passing))];
            isDeep = Skip("//");
        }
        while (isDeep || Skip("/"));
        return nodes;

        static List<Node> Passing(List<Node> nodes, Condition test) =>
            [.. nodes.Where((node, index) => test(node, index + 1, nodes.Count))];
    }

    private Condition ReadNodeTest()
    {
        string? name = Skip("node()") ? null : Skip("text()") ? "" : Skip("*") ? "*" : ReadName();
        return (node, _, _) => name is null || (name == "*" ? node.Name.Length > 0 : node.Name == name);
    }

    private Condition ReadCondition() => ReadJoined("or", () => ReadJoined("and", ReadFactor));

    private Condition ReadJoined(string word, Func<Condition> read)
    {
        List<Condition> all = [read()];
        while (Skip(word))
        {
            all.Add(read());
        }

        return (node, position, count) =>
            word == "or" ? all.Exists(each => each(node, position, count)) : all.TrueForAll(each => each(node, position, count));
    }

    private Condition ReadFactor()
    {
        if (Skip("not("))
        {
            Condition negated = Closed(ReadCondition(), ")");
            return (node, position, count) => !negated(node, position, count);
        }

        if (Skip("last()"))
        {
            return (_, position, count) => position == count;
        }

        return Skip("(") ? Closed(ReadCondition(), ")")
            : Skip("self::") ? ReadNodeTest()
            : Skip("@") ? ReadAttributeTest()
            : int.TryParse(ReadName(), out int wanted) ? (_, position, _) => position == wanted
            : throw Refusal();
    }

    private Condition ReadAttributeTest()
    {
        byte[] name = Encoding.UTF8.GetBytes(ReadName());
        bool isNegated = Skip("!");
        string? wanted = Skip("=") ? ReadQuoted() : null;
        return (node, _, _) => XmlTokenizer.FindAttribute(node.Attributes, name) is { IsEmpty: false } value
            && (wanted is null || XmlText.Decode(value) == wanted != isNegated);
    }

    private string ReadQuoted()
    {
        int end = Skip("'") || Skip("\"") ? path.IndexOf(path[_at - 1], _at) : -1;
        string text = end >= 0 ? path[_at..end] : throw Refusal();
        _at = end + 1;
        return text;
    }

    private string ReadName()
    {
        Skip("");
        string name = string.Concat(path.Skip(_at).TakeWhile(letter => char.IsLetterOrDigit(letter) || letter is '-' or '_'));
        _at += name.Length;
        return name.Length > 0 ? name : throw Refusal();
    }

    private Condition Closed(Condition condition, string bracket) => Skip(bracket) ? condition : throw Refusal();

    /// <summary>Passes white space, and then the text if that comes next.</summary>
    private bool Skip(string text)
    {
        ReadOnlySpan<char> rest = path.AsSpan(_at).TrimStart();
        _at = path.Length - rest.Length + (rest.StartsWith(text) ? text.Length : 0);
        return rest.StartsWith(text);
    }

    private MalformedXmlException Refusal() =>
        new($"an inheritdoc asks for its path '{path[..Math.Min(path.Length, MostCharacters)]}', which cannot be followed");

    /// <summary>Text has no name.</summary>
    private sealed class Node(string name, byte[] attributes, Range whole, Range content, List<Node> children)
    {
        public string Name => name;

        public byte[] Attributes => attributes;

        public Range Whole => whole;

        public Range Content => content;

        public List<Node> Children => children;
    }
}
