#pragma once
// The look that the blocks file gives to each block id.
//
// A face id runs from 0 to 5, for the faces +X, -X, +Y, -Y, +Z and -Z.

struct Material {
    // Each face's texture layer, counted from first_layer. There is one byte for each face id:
    // x holds faces 0 to 3, and y holds faces 4 and 5, from the low byte up.
    uvec2 face_layers;
    int first_layer;
    // This is 1 if the block takes the biome's tint, and otherwise 0.
    float tint;
    // This is 1 if the block glows, and otherwise 0.
    float emissive;
    // The number of frames in the tile's animation.
    float frames;
    // The number of frames shown each second.
    float frame_rate;
    // The number of blocks that one tile stretches across.
    float span;
    // The strength with which the block sways in the wind.
    float wind;
};

// This buffer has two texels for each id. The first holds integers, and the second holds floats.
uniform usamplerBuffer u_materials;

Material material_of(int id) {
    uvec4 integers = texelFetch(u_materials, 2 * id);
    vec4 floats = uintBitsToFloat(texelFetch(u_materials, 2 * id + 1));
    // Bit 0 of the flags asks for the biome's tint, and bit 1 makes the block glow.
    uint flags = integers.w;

    Material material;
    material.face_layers = integers.xy;
    material.first_layer = int(integers.z);
    material.tint = float(flags & 1u);
    material.emissive = float(flags >> 1);
    material.frames = floats.x;
    material.frame_rate = floats.y;
    material.span = floats.z;
    material.wind = floats.w;
    return material;
}

// Returns the layer of u_texture_array_0 that a face shows at `time`, which is in seconds.
float layer_of(Material material, uint face_id, float time) {
    uint four_layers = face_id < 4u ? material.face_layers.x : material.face_layers.y;
    uint byte_index = face_id & 3u;
    uint face_layer = (four_layers >> (byte_index * 8u)) & 255u;
    // The animation loops, and its frames are in consecutive layers.
    float frame = floor(fract(time * material.frame_rate / material.frames) * material.frames);
    return float(material.first_layer) + float(face_layer) + frame;
}

// Returns the normal of a face. The id's low bit gives the sign, and its other bits the axis.
vec3 normal_of(uint face_id) {
    vec3 axis = vec3(equal(uvec3(face_id >> 1), uvec3(0, 1, 2)));
    return (face_id & 1u) == 0u ? axis : -axis;
}

// Returns the normal of a face of an item, given its in_face_id attribute.
//
// The attribute's whole part is the face whose tile is shown. A face may show another face's tile,
// as the top half of a door does. The attribute then has a fraction of (the face's own id + 1) / 8.
vec3 item_normal(float face_id) {
    float fraction = fract(face_id);
    float own_id = fraction == 0.0 ? face_id : fraction * 8.0 - 1.0;
    return normal_of(uint(own_id));
}
