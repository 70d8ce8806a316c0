//! The words that tables use. This file is data: `terms` looks words up, and `heading` combines them.
//!
//! Case, accents and apostrophes do not count. `_` joins the words of a phrase. A word may stand under several terms.
//! Compounds of listed words, such as `Bruttogewicht` or `外箱尺寸`, need no entry.

use super::heading::Role;
use Term::*;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Term {
    /// One size of a box: a capital for a word (`L`ength, `W`idth, ...), and a small letter for that letter.
    Edge(char),
    Sizes,
    Name,
    /// Names the boxes where nothing better does.
    Label,
    /// As in `Carton No.` and `No. of cartons`.
    Number,
    Count,
    /// A count, or else money or a serial number.
    Amount,
    Piece,
    Pieces,
    Package,
    Packages,
    Pallet,
    Pallets,
    Weight,
    Gross,
    Net,
    Outer,
    Inner,
    Total,
    Each,
    Per,
    Of,
    UnitOfMeasure,
    WallGap,
    Rotate,
    Value,
    /// A value only where nothing better is.
    Cost,
    Most,
    Load,
    OnTop,
    Fragile,
    Stackable,
    Upright,
    Stop,
    Yes,
    No,
    /// Turns a rule round, as in `rotation forbidden`.
    Not,
    /// Stands for an empty cell.
    Blank,
    /// Stands for a number that nobody knows.
    Unknown,
    Unlimited,
    /// Makes a heading mean something else, as in `volumetric weight`.
    Unrelated,
    /// Changes nothing.
    Filler,
}

/// A column headed by just one of these, with or without a unit, is taken whatever it holds, and before any other.
/// Stored results depend on that, so new words go in [`WORDS`].
pub const FIRM_WORDS: &[(Term, &str)] = &[
    (Edge('L'), "length len довжина длина länge"),
    (Edge('W'), "width ширина breite"),
    (Edge('H'), "height висота высота höhe"),
    (Edge('D'), "depth глибина глубина tiefe"),
    // The second spellings are Cyrillic letters that look the same.
    (Edge('a'), "a а"),
    (Edge('b'), "b"),
    (Edge('c'), "c с"),
    (Edge('h'), "h"),
    (Edge('l'), "l"),
    (Edge('w'), "w"),
    (Edge('x'), "x х"),
    (Edge('y'), "y у"),
    (Edge('z'), "z"),
    (Name, "name назва название наименование найменування bezeichnung"),
    (Label, "id item part sku label description"),
    (Number, "no #"),
    (Package, "box"),
    (Count, "count qty quantity кількість количество кол_во anzahl menge"),
    (Pieces, "pcs pieces"),
    (Weight, "weight mass unit_weight вага маса вес масса gewicht"),
    (WallGap, "wall_gap wallgap"),
    (Rotate, "rotate rotation"),
    (Total, "total totals grand_total subtotal sum разом всього усього итого всего summe gesamt"),
];

pub const WORDS: &[(Term, &str)] = &[
    (
        Edge('L'),
        "lengths lgth lngth lg long laenge longueur largo longitud lunghezza lungh comprimento compr lengte längd \
         længde lengde pituus długość dł délka dĺžka hossz hosszúság lungime uzunluk boy μήκος дължина dužina дл \
         довж panjang dài 长 長 长度 長度 長さ 길이 ยาว الطول लंबाई",
    ),
    (
        Edge('W'),
        "widths wid wdth wd wide largeur larg ancho anchura larghezza largh largura breedte bredd bredde leveys \
         szerokość szer šířka šírka szélesség lățime genişlik πλάτος širina шир lebar rộng 宽 寬 宽度 寬度 幅 横 \
         너비 폭 가로 กว้าง العرض",
    ),
    (
        Edge('H'),
        "heights ht hgt hght high tall hoehe hauteur haut alto altura altezza alt hoogte höjd højde høyde korkeus \
         wysokość wys výška magasság înălțime yükseklik ύψος височина visina выс вис tinggi cao 高 高度 高さ 높이 \
         สูง الارتفاع",
    ),
    (
        Edge('D'),
        "deep dpth profondeur prof profundidad fondo profondità profundidade diepte djup dybde syvyys głębokość \
         hloubka mélység adâncime derinlik βάθος глуб 深 深度 奥行 奥行き 縦 깊이 세로",
    ),
    (Edge('B'), "breadth"),
    (Edge('T'), "thickness thick thk dicke stärke épaisseur espesor grosor spessore espessura dikte grubość товщина"),
    (Edge('T'), "толщина 厚 厚度 厚さ 두께"),
    (Edge('d'), "d"),
    (Edge('p'), "p"),
    (Edge('t'), "t"),
    (Edge('б'), "б"),
    (Edge('в'), "в"),
    (Edge('г'), "г"),
    (Edge('д'), "д"),
    (Edge('ш'), "ш"),
    (
        Sizes,
        "size sizes dimension dimensions dim dims measurement measurements meas measures footprint maße maß \
         abmessung abmessungen größe grösse groesse format taille dimensiones medidas tamaño dimensioni misure dimensões \
         afmeting afmetingen maten mått mål mitat wymiary wymiar rozměry méret méretek dimensiuni ölçü ölçüler ebat \
         boyut boyutlar διαστάσεις розмір розміри габарити габаритні размер размеры габариты габаритные ukuran \
         kích_thước 尺寸 规格 規格 箱规 寸法 サイズ 크기 규격 치수",
    ),
    (
        Name,
        "names desc title goods commodity cargo contents content benennung beschreibung inhalt ware nom désignation \
         libellé marchandise nombre descripción denominación mercancía nome descrizione descrição naam omschrijving \
         namn navn benämning beskrivning nimi nazwa opis název popis megnevezés denumire adı açıklama περιγραφή \
         опис описание вантаж груз номенклатура nama tên 名称 名稱 品名 描述 货物 貨物 名前 품명 이름",
    ),
    (
        Label,
        "items product article model type ref reference code mark marks pos line sl sr serial artikel produkt teil \
         produit référence producto artículo código prodotto articolo codice produto towar ürün товар артикул код \
         виріб изделие поз 产品 產品 商品 货号 型号 编号 序号 品番 품목",
    ),
    (Number, "number num nr nbr nb nos n° nº № nummer numéro número numero номер 号 番号"),
    (
        Count,
        "counts cnt qnty qnt qtty quant quantities copies copy demand multiplicity how_many anz stückzahl stueckzahl \
         quantité qté cantidad cant quantità qtà quantidade qtd qtde aantal antal antall määrä ilość liczba počet \
         množství mennyiség cantitate miktar ποσότητα količina к_сть кільк кіл_ть к_во кол колво число jumlah \
         số_lượng 数量 數量 数 數 個数 수량 개수 จำนวน الكمية العدد",
    ),
    (Amount, "amount amt number num nb nombre nos"),
    (Piece, "piece pc unit ea pièce pieza unidad pezzo peça stuk единицы одиниці ед од 单品 单件"),
    (
        Pieces,
        "units sets pairs stück stueck stk piezas pzas unidades uds unités pezzi pz peças stuks st kpl szt sztuk ks db \
         darab buc adet шт штук бр 件 个 個 台 개",
    ),
    (
        Package,
        "carton case crate package pack parcel pkg cs bx packaging packing master karton kiste paket packstück \
         verpackung caisse boîte emballage caja bulto embalaje scatola cartone collo imballo caixa embalagem doos \
         коробка коробки коробке коробці ящик ящика упаковка упаковки упаковке места місця место місце 箱 纸箱 包装 \
         梱包 ケース 박스",
    ),
    (
        Packages,
        "cartons ctns ctn boxes bxs cases crates packages pkgs packs parcels bundles drums bags bales handling_units \
         kartons kisten pakete packstücke kolli colli colis caisses boîtes cajas bultos cartones scatole cartoni \
         caixas dozen kartony kartonów paczki paczek koli коробок коробов ящиків ящиков упаковок місць мест 箱数 \
         箱數 件数 件數 ケース数 박스수",
    ),
    (Pallet, "pallet plt skid palette palet paleta bancale палета паллета піддон поддон 托盘 パレット"),
    (Pallets, "pallets plts skids paletten palettes palets paletas palety bancali палет паллет піддонів поддонов"),
    (
        Weight,
        "weights wt wgt wght gw g_w nw n_w gwt nwt gew masse poids pds peso massa vikt vægt vekt paino waga masa \
         ciężar hmotnost hmotnosť váha súly tömeg greutate ağırlık βάρος тегло težina berat trọng_lượng khối_lượng \
         重 重量 重さ 質量 무게 중량 น้ำหนัก الوزن वजन",
    ),
    (Gross, "gross gr grs gw g_w gwt brutto brut bruto bruta lordo brüt hrubá брутто shipping laden 毛 총중량"),
    (Net, "net nett nw n_w nwt netto neto líquido čistá нетто 净 淨 正味 순중량"),
    (Outer, "outer outside external exterior ext overall packed außen aussen extérieur extérieure esterna зовнішня 外"),
    (Inner, "inner inside internal interior int unpacked assembled innen intérieur intérieure interna 内 內"),
    (
        Total,
        "tot ttl sub_total sub_totals subtotals line_total sums summary extended ges insgesamt ergebnis zwischensumme \
         sous_total totale totales totaux somme suma somma soma totaal subtotaal subtotale totalt summa i_alt \
         yhteensä razem łącznie łączna całkowita celkem celková spolu összesen toplam σύνολο общо ukupno підсумок \
         загальна загальний загалом сума итог подытог общий общая общее сумма tổng 总 總 総 合计 合計 总计 總計 小计 \
         小計 共计 합계 소계 총",
    ),
    (Each, "each single apiece unitary einzel unitaire unitario unitário unit одного однієї одной 单 單 単"),
    (Per, "per / pro je par por за на 每"),
    (Of, "of de di van"),
    (UnitOfMeasure, "unit units uom u_m um measure einheit me unité unidad unità unidade eenheid jednostka jm"),
    (UnitOfMeasure, "од_вим ед_изм одиниця единица 单位 單位 単位 단위"),
    (WallGap, "wall_clearance wall_distance wandabstand"),
    (Rotate, "rotations rotatable rotating turn turns turnable drehbar drehen drehung rotación rotazione girar"),
    (Rotate, "поворот обертання вращение 旋转 回転"),
    (
        Value,
        "value values price profit worth cost revenue wert warenwert preis valeur prix valor precio valore prezzo \
         preço waarde prijs wartość cena fiyat вартість ціна цінність стоимость цена ценность 价值 价格 价 価格 単価 가격",
    ),
    (Value, "profits gewinn bénéfice beneficio ganancia profitto lucro winst zysk прибуток прибыль 利润 利益"),
    (Cost, "cost"),
    (Most, "max maximum maximal maximale máx máxima massimo limit allowable permissible zul макс максимальна 最大"),
    (Load, "load last belastung charge carga carico obciążenie навантаження нагрузка 荷重"),
    (
        OnTop,
        "on_top top above stack stacking bearing superimposed crush auflast traglast tragfähigkeit stapel dessus \
         gerbage encima sopra зверху сверху 承重 耐荷重",
    ),
    (
        Fragile,
        "fragile fragility breakable non_stackable not_stackable no_stack no_stacking do_not_stack unstackable \
         zerbrechlich nicht_stapelbar non_gerbable frágil no_apilable breekbaar kruche крихке крихкий хрупкое \
         хрупкий 易碎 割れ物",
    ),
    (Stackable, "stackable stapelbar gerbable empilable apilable impilabile sovrapponibile empilhável stapelbaar"),
    (Stackable, "stackability stapelbarkeit stapelfähig gerbabilité remontable piętrowanie stohovatelné"),
    (Stackable, "штабелювання штабелирование штабелируемый 可堆叠"),
    (
        Upright,
        "upright this_side_up this_way_up this_end_up side_up tsu no_tilt do_not_tilt aufrecht stehend nicht_kippen \
         debout este_lado_arriba rechtop не_кантувати не_кантовать 向上 天地無用",
    ),
    (
        Stop,
        "stop stops drop delivery_order unloading_order unload_order delivery_sequence unloading_sequence stopp halt \
         abladestelle entladestelle arrêt parada fermata przystanek зупинка остановка 站点 卸货顺序",
    ),
    (Yes, "yes y true 1 x ✓ ✔ ja j wahr oui vrai sí sim tak ano igen da evet так да 是 はい 예"),
    (No, "no n false 0 none nein falsch non faux não nee nej nie ne nem nu hayır ні нет 否 いいえ 아니오"),
    (
        Not,
        "not non never dont cannot forbidden prohibited locked nicht kein keine verboten pas sans interdit interdite",
    ),
    (Not, "prohibido prohibida vietato vietata niet не заборонено запрещено запрещен 禁止 不可"),
    (Blank, "na n_a tbd tbc null nan"),
    (Unknown, "nd n_d unknown missing k_a unbekannt inconnu desconocido н_д невідомо неизвестно 未知 不明"),
    (
        Unlimited,
        "unlimited no_limit no_limits no_max limitless unrestricted any inf infinite infinity ∞ unbegrenzt beliebig \
         illimité illimitée sans_limite ilimitado ilimitada sin_límite sem_limite illimitato onbeperkt bez_limitu \
         необмежено без_обмежень неограничено без_ограничений 不限 无限 无限制 無制限 제한없음",
    ),
    (
        Unrelated,
        "volume vol volumen volumetric dimensional chargeable billable cbm cft cuft m3 m2 cm3 area density tare tara \
         position offset coordinate origin center centre cog date time year phone zip hs ean barcode invoice po tax \
         vat discount girth min minimum moq stock capacity обєм объем тара 体积 體積 容積",
    ),
    (
        Filler,
        "the in en im em del der des du da do la to and or by for with is be can may keep must allowed allow permitted \
         ok erlaubt autorisée approx ca est estimated actual ordered order shipped ship delivered delivery required \
         req needed planned customs declared grand incl usd eur gbp uah cny rmb chiều rozmiar",
    ),
];

// The lists from here to the sets of sizes give no column a role, and so are no part of the dictionary. They are in small
// letters without accents, and `*` stands for any ending.

/// Headings of the order or its parties, which name the boxes only where nothing else does.
pub const PAPERWORK: &str = "order* so po shipment delivery consign* customer client supplier vendor batch lot booking \
    container auftrag* bestell* liefer* kunde* commande pedido ordine cliente zamowieni* замовлен* заказ* 订单 客户 注文";

/// Headings that give a column its role, if no other role has taken it.
pub const HANDLING: &[(Role, &str)] = &[
    (Role::StackGroup, "stack_group stacking_group stack_class stacking_class stapelgruppe stapelklasse"),
    (
        Role::Class,
        "class hazard* hazmat dangerous dg imdg imo adr segregation klasse gefahrgut* classe clase klasa клас класс \
         危险 危険",
    ),
    (Role::Required, "priorit* prio prioridad* priorytet mandatory must_ship must_load пріоритет приоритет 优先 優先"),
    (
        Role::FloorOnly,
        "floor_only bottom_only ground_only base_only only_floor only_bottom on_floor on_the_floor nur_boden nur_unten \
         bodenware au_sol solo_suelo solo_a_terra тільки_знизу тільки_внизу только_снизу только_внизу 落地 床置",
    ),
    (
        Role::MaxLayers,
        "max_layer* maximum_layer* most_layers layers_max layer_limit max_tier* maximum_tier* tier_limit stack_layers \
         stacking_layers stack_factor stacking_factor max_high max_lagen stapelfaktor couches_max max_couches max_capas \
         max_strati макс_ярус* макс_шарів макс_слоев 堆码层数 最大层数 段積",
    ),
];

/// The cells of a column of priorities. A low one counts first, as in `not urgent`.
pub const TOP_PRIORITY: &str = "high* top urgent* critical must required mandatory hoch dringend pflicht haute alta \
    wysoki висок* высок* термінов* срочн* 高 紧急 必须";
pub const LOW_PRIORITY: &str = "not non low* medium normal* standard optional niedrig mittel basse moyenne baja media \
    bassa niski низьк* низк* середн* средн* звичайн* обычн* 低 中 普通";

/// Headings of the centre of mass, and the words in them that say where it is measured from.
pub const CENTER_OF_MASS: &str = "cog cg c_o_g com_x com_y com_z gravity of_mass schwerpunkt* gravite gravedad \
    baricentro центр_мас* центр_ваги центр_тяжести 重心";
pub const FROM_MIDDLE: &str = "offset* middle from_center from_centre versatz mitte зміщення смещение 偏";
pub const FROM_CORNER: &str = "corner edge base bottom floor height ecke kante hohe hauteur altura висота высота 高";

/// Headings of a diameter, and the words that make it an inner one.
pub const DIAMETER: &str = "diam diams diamet* dia od o_d durchmesser* durchm außendurchmesser aussendurchmesser \
    rollendurchmesser fassdurchmesser buitendiameter ytterdiameter yderdiameter doorsnede halkaisija srednica prumer \
    priemer atmero promjer precnik διαμετρος діаметр* диаметр* диаметър діам диам duong_kinh 直径 直徑 外径 外徑 \
    지름 직경 외경 القطر";
pub const DIAMETER_SIGNS: [char; 9] = ['Ø', 'ø', '⌀', '∅', 'Φ', 'φ', 'ϕ', 'Ф', 'ф'];
pub const BORE: &str = "id core bore hole kern* hulse* mandrin внутр* втулк* 内径 內徑";

/// Headings of a column of shapes, and its cells.
pub const SHAPE: &str = "shape form forme forma vorm muoto ksztalt tvar alak sekil σχημα форма cylindrical 形状 形狀 \
    형상 모양";
pub const ROUND_SHAPES: &str = "cylind* cyl cilind* zylind* sylind* silindir* round circle* circular disc discs disk* \
    drum drums barrel* keg kegs cask* pail* bucket* roll rolls reel* coil* spool* tube* pipe* rund* fass fasser rolle* \
    trommel* kreis rond* fut futs tonneau* rouleau* bobin* redond* tambor* bidon* barril* rollo* rotond* tondo fusto \
    fusti rotol* vat rol walec beczk* rolk* okragl* valec sud циліндр* цилиндр* кругл* бочк* рулон* барабан* 圆 圓 \
    円 桶 卷 ドラム ロール 원통 원형 드럼 롤";
pub const BOX_SHAPES: &str = "box boxes carton* crate* case pallet* palett* cuboid* cube* cubic* rect* square block \
    quader* eckig rechteck* carre cuadrad* rettang* retang* prostok* прямокут* прямоуг* 方 矩形 사각";

/// When a column that looks like a rule asks for nothing.
#[derive(Clone, Copy)]
pub enum Idle {
    /// All its cells are empty.
    Empty,
    /// They are empty, no or 0.
    No,
    /// They are all the same.
    Same,
}

pub const ROUND_RULE: &str = "which boxes are round";

/// Headings that look like a rule for which no role is read: what it is about, the role that may state it, and its words.
pub const RULES: &[(&str, Idle, Option<Role>, &str)] = &[
    (
        "what stands on the floor",
        Idle::No,
        Some(Role::FloorOnly),
        "floor* bottom* ground base_only boden* unten sol suelo piso pavimento vloer podlog* підлог* пол полу низ внизу \
         знизу снизу 底层 底部 落地 床置",
    ),
    (
        "how many layers a pile has",
        Idle::Empty,
        Some(Role::MaxLayers),
        "layer* tier tiers max_high lagen stapelfaktor stapelhohe couche* niveaux capas niveles strati warstw* ярус* \
         шарів слоев слои 层数 堆码 段数 段積",
    ),
    (
        "what a box bears",
        Idle::Empty,
        None,
        "stack* stapel* gerb* apil* load_capacity load_rating load_bearing loadbearing compression strength bct belastbar* \
         штабел* 堆叠",
    ),
    (
        "how the boxes turn",
        Idle::Empty,
        None,
        "orient* rotat* tilt* tippable tipping flip* vertical* horizontal* upside lay_flat on_side on_end kipp* liegend \
         ausrichtung basculable кантув* кантов* орієнтац* ориентац* 方向 倒置 侧放",
    ),
    (
        "when boxes are unloaded",
        Idle::Same,
        None,
        "unload* sequence seq loading_order load_order destination reihenfolge entlade* ablade* dechargement descarga \
         розвантаж* разгруз* выгруз* 卸货",
    ),
    (
        "what must be loaded",
        Idle::Same,
        Some(Role::Required),
        "priorit* prio mandatory must_ship must_load пріоритет приоритет 优先 優先",
    ),
    (
        "which boxes travel together",
        Idle::Same,
        Some(Role::Group),
        "group* together consign* customer client gruppe kunde sendung grupo gruppo cliente grupa група группа клієнт \
         клиент 分组 客户",
    ),
    (
        "which boxes are kept apart",
        Idle::No,
        Some(Role::Class),
        "class hazard* hazmat dangerous dg imdg imo adr un_no un_number segregat* incompatib* apart separate klasse \
         gefahrgut* classe clase klasa клас класс небезпе* опасн* 危险 危険",
    ),
    (
        "where a box's centre of mass is",
        Idle::No,
        None,
        "cog cg c_o_g com_x com_y com_z gravity of_mass centroid schwerpunkt* gravite gravedad baricentro центр 重心",
    ),
    (ROUND_RULE, Idle::No, None, "diam* dia radius cylind* shape durchmesser srednica діаметр диаметр 直径"),
    ("how far apart boxes are", Idle::No, None, "gap clearance spacing abstand mindestabstand зазор 间隙"),
];

/// The headings that give a box's size together, in the order of the axes. Two of these tie only in a table that is
/// refused.
pub const FIRM_SIZE_SETS: [&str; 8] = ["L W H", "a b h", "x y z", "W D H", "L W D", "L D H", "l w h", "a b c"];

/// More such sets. An axis may list several headings, of which the first that is present counts.
pub const SIZE_SETS: [&str; 14] = [
    "Ll WBwb Hh",
    "WBwb Dd Hh",
    "Ll WBwb Dd",
    "Ll Ddp Hh",
    "L W B",
    "b t h",
    "д ш в",
    "ш г в",
    "д г в",
    "a б в",
    "a в c",
    "Ll WBwb T",
    "WBwb T Hh",
    "Ll T Hh",
];
