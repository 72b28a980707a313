import metaffi_dotnet as dotnet

dotnet.load("HtmlAgilityPack@1.13.1")
from HtmlAgilityPack import HtmlDocument

page = HtmlDocument()
page.LoadHtml('<ul><li><a href="/tea">Tea</a></li><li><a>Milk</a></li></ul>')
for link in page.DocumentNode.SelectNodes("//a"):
    print(link.InnerText, link.GetAttributeValue("href", "none"))
print(page.DocumentNode.SelectSingleNode("//table") is None)
