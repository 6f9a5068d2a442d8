"""The words that people put in headers and margins, in lower case."""

from __future__ import annotations


def each(text: str) -> list[str]:
    """Give the words of a text, which is shorter to write than a list of them."""
    return text.split()


SETS = each("""
    route pairing duty shift tour column option subset bundle bid team group pattern schedule
    coalition combination candidate table roster rotation
""")
ITEMS = each("""
    stop element member task leg flight customer guest job trip cell node client order location
    player piece
""")
PLURALS = [word + "s" for word in ITEMS] + each("covers cities people contents")
# Words such as "profit" and "value" are left out, since to minimise them unasked is a misreading.
PRICES = each("price prices weight weights kosten preis coût prix precio")

# These count only where none of the above is there.
OTHER_SETS = each("""
    nom nombre nome naam nazwa bezeichnung tournée tournee schicht dienst ruta rota turno itinéraire
    название маршрут смена 名前 名称 ルート 路线
""")
OTHER_ITEMS = each("""
    sector delivery visit lot kunde aufgabe auftrag flug haltestelle stopp arrêt tâche vol cliente
    parada tarea vuelo klant клиент
""")
OTHER_PLURALS = each("""
    sequence itinerary path sectors deliveries visits lots kunden aufgaben aufträge flüge
    haltestellen stopps elemente arrêts tâches vols éléments clientes paradas tareas vuelos clienti
    klanten клиенты
""")
OTHER_COSTS = each("""
    cost costs price cout coûts coste costo costi custo prezzo preço prijs koszt cena kostnad
    стоимость цена 費用 コスト 成本 费用 비용
""")
NUMBERINGS = each("name id no nr num number code ref")

NOTES = each("""
    note notes comment comments description remark remarks memo info bemerkung bemerkungen
    kommentar notiz notizen remarque remarques commentaire commentaires nota notas comentario
    comentarios observaciones opmerking opmerkingen примечание 備考 备注
""")
# What a planner, or a spreadsheet's solver, writes beside the sets that it chose or allows.
CHOICES = each("""
    selected select selection chosen choose choice pick picked use used decision solution include
    included active enabled available allowed feasible valid approved gewählt ausgewählt auswahl
    aktiv choisi sélectionné retenu seleccionado elegido
""")
# Of those, the ones under which no means that a set may not be chosen.
ALLOWED = each("active enabled available allowed feasible valid approved aktiv")
CANCELLED = each("""
    cancelled canceled withdrawn deleted void inactive obsolete storniert abgesagt gestrichen annulé
    annulée cancelado cancelada anulado anulada annullato geannuleerd отменён отменен отменено 中止
""")
NEGATIONS = each("not no non nicht pas niet не")
STATISTICS = each("average mean count")
TOTALS = STATISTICS + each("""
    total totals subtotal subtotals sum summe gesamt gesamtsumme gesamtkosten
    zwischensumme insgesamt ergebnis gesamtergebnis somme totaux totale totales totaal totalt suma
    soma summa razem celkem összesen toplam yhteensä итого всего сумма 合計 合计 总计 總計 小計 計
    합계
""")
DEMANDS = each("""
    demand demands required requirement requirements need needs needed rhs bedarf nachfrage soll
    benötigt besoin besoins demande requis demanda requerido fabbisogno спрос потребность 需要 需求
    必要人数
""")
LEAST = each("min minimum least lower mindestens")
MOST = each("max maximum most upper höchstens")

# Parts of labels that have a space in them. All but the numbered ones count only in this case.
FIRST_WORDS = each("New San Santa Santo São Los Las Saint Sankt St. St Ft. Hong Buenos Kuala")
FIRST_NOUNS = each("Fort Port Mount Lake Cape Rio Bad Den")  # which may be labels by themselves
LAST_WORDS = each("City Street Road Avenue Square Beach Springs Falls Heights Hbf")
NUMBERED = [*ITEMS, *each("item zone gate room store site ward area shop line machine")]
