from bind import bind

n = bind("HtmlAgilityPack@1.13.1")

page = n.HtmlDocument_New()
n.HtmlDocument_LoadHtml_string(page, '<ul><li><a href="/tea">Tea</a></li><li><a>Milk</a></li></ul>')
root = n.HtmlDocument_get_DocumentNode(page)
for link in n.Dotnet_Items(n.HtmlNode_SelectNodes_string(root, "//a")):
    print(n.HtmlNode_get_InnerText(link), n.HtmlNode_GetAttributeValue_string_string(link, "href", "none"))
print(n.HtmlNode_SelectSingleNode_string(root, "//table") is None)
